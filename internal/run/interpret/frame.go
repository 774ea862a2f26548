package interpret

// epoch counts the labels made so far. A frame or a page from an earlier epoch may
// belong to a label, and so is copied before it is changed.
type epoch uint64

const (
	nearSlots = 32
	pageBits  = 4
	pageSize  = 1 << pageBits
)

// frame is one call. Its first slots are a plain slice; the others are in a tree
// of pages, so that a label costs little however many variables there are.
type frame struct {
	near    []value
	far     *page
	shift   int // of a slot's number, to choose among the children of far
	epoch   epoch
	closure *procedure
	next    int // the instruction at which to go on
	caller  *frame
	terms   *binding // in a checking run
}

// page has values if it is a leaf, and otherwise children. A missing one holds zeros.
type page struct {
	epoch    epoch
	values   []value
	children []*page
}

func (f *frame) get(slot int) value {
	if slot < len(f.near) {
		return f.near[slot]
	}
	return f.getFar(slot)
}

func (f *frame) getFar(slot int) value {
	p := f.far
	for shift := f.shift; p != nil; shift -= pageBits {
		if shift == 0 {
			return p.values[slot%pageSize]
		}
		p = p.children[slot>>shift%pageSize]
	}
	return value{}
}

// at returns a slot to write to. The frame must be of the present epoch.
func (f *frame) at(slot int) *value {
	if slot < len(f.near) {
		return &f.near[slot]
	}
	return f.atFar(slot)
}

func (f *frame) forget(first, last int) {
	for slot := first; slot < last; slot++ {
		*f.at(slot) = value{}
	}
}

func (f *frame) atFar(slot int) *value {
	link := &f.far
	for shift := f.shift; ; shift -= pageBits {
		if *link == nil || (*link).epoch != f.epoch {
			*link = copyPage(*link, shift == 0, f.epoch)
		}
		if shift == 0 {
			return &(*link).values[slot%pageSize]
		}
		link = &(*link).children[slot>>shift%pageSize]
	}
}

func copyPage(old *page, leaf bool, now epoch) *page {
	p := &page{epoch: now}
	if leaf {
		p.values = make([]value, pageSize)
	} else {
		p.children = make([]*page, pageSize)
	}
	if old != nil {
		copy(p.values, old.values)
		copy(p.children, old.children)
	}
	return p
}

// frames makes frames, and uses again those that no label can have kept.
type frames struct {
	now   epoch
	spare *frame // linked by caller
}

func (fs *frames) take(slots int) *frame {
	f := fs.spare
	if f == nil {
		f = new(frame)
	}
	fs.spare = f.caller
	if cap(f.near) < slots {
		f.near = make([]value, slots)
	}
	f.near, f.epoch = f.near[:slots], fs.now
	return f
}

// release takes back a frame of the present epoch.
func (fs *frames) release(f *frame) {
	clear(f.near)
	f.far, f.closure, f.terms, f.caller, fs.spare = nil, nil, nil, fs.spare, f
}

// start returns a frame for a call of closure, with * in the out parameters.
func (fs *frames) start(closure *procedure, caller *frame) *frame {
	r := closure.routine
	f := fs.take(min(r.slots, nearSlots))
	f.closure, f.terms, f.caller, f.next, f.shift = closure, closure.terms, caller, 0, 0
	for r.slots > pageSize<<f.shift {
		f.shift += pageBits
	}
	if r.source != nil {
		for i := range r.source.Out {
			*f.at(len(r.source.In) + i) = star()
		}
	}
	return f
}

func (fs *frames) copyOf(old *frame) *frame {
	f := fs.take(len(old.near))
	copy(f.near, old.near)
	f.far, f.shift, f.closure, f.next, f.caller = old.far, old.shift, old.closure, old.next, old.caller
	f.terms = old.terms
	return f
}

// label returns the continuation of a labelled block that f is about to enter.
func (fs *frames) label(f *frame, in *instruction) *procedure {
	fs.now++
	kept := fs.copyOf(f)
	kept.next = in.target
	for _, slot := range in.results {
		*kept.at(slot) = value{} // a jump sets it, and its value might keep an older label
	}
	fs.now++
	f.epoch = fs.now
	return &procedure{frame: kept, results: in.results}
}
