package running

import (
	"context"
	"fmt"
)

// batch is how many steps pass between two looks at the context.
const batch = 1 << 12

// Meter counts steps. It grants them in batches, so that taking one costs a subtraction.
type Meter struct {
	ctx                  context.Context
	limit, granted, left int64
}

// NewMeter returns a meter that allows so many steps, or any number if limit is 0,
// until ctx ends.
func NewMeter(ctx context.Context, limit int64) Meter { return Meter{ctx: ctx, limit: limit} }

// Take counts steps that are about to be made. An error is ErrStepLimit or ErrInterrupted.
func (m *Meter) Take(steps int64) error {
	if m.left -= steps; m.left >= 0 {
		return nil
	}
	return m.grant()
}

// Left returns how many steps can be taken without fail.
func (m *Meter) Left() int64 { return m.left }

// Taken returns the steps so far.
func (m *Meter) Taken() int64 { return m.granted - m.left }

func (m *Meter) grant() error {
	taken, steps := m.Taken(), int64(batch)
	if m.limit > 0 {
		steps = min(steps, m.limit-taken)
	}
	switch {
	case m.ctx.Err() != nil:
		return fmt.Errorf("%w after %d steps", ErrInterrupted, m.granted)
	case steps < 0:
		return fmt.Errorf("%w of %d steps", ErrStepLimit, m.limit)
	}
	m.granted, m.left = taken+steps, steps
	return nil
}
