package verdicts

import (
	"bufio"
	"fmt"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/internal/write/obligationlist"
)

// Listing is the report of "loopw obligations", which solves nothing.
type Listing struct {
	Files  []ListedFile `json:"files"`
	Errors []PathError  `json:"errors"`
}

// ListedFile has diagnostics if it is invalid, and otherwise obligations.
type ListedFile struct {
	Path        string                 `json:"path"`
	Diagnostics []loopw.Diagnostic     `json:"diagnostics"`
	Obligations []obligationlist.Entry `json:"obligations"`
}

// WriteJSON writes the listing as one document.
func (l Listing) WriteJSON(out *bufio.Writer) { encode(out, l) }

// WriteText writes the file's part of the listing for a person.
func (f ListedFile) WriteText(out *bufio.Writer, palette source.Palette) {
	for _, d := range f.Diagnostics {
		fmt.Fprint(out, d.Text(bool(palette)))
	}
	for _, entry := range f.Obligations {
		fmt.Fprintf(out, "%s\n   %s\n", entry.Heading(), entry.Statement())
		if entry.Script != "" {
			fmt.Fprintf(out, "   written to %s\n", source.Printable(entry.Script))
		}
	}
	if len(f.Diagnostics)+len(f.Obligations) == 0 {
		fmt.Fprintf(out, "%s: no obligations\n", source.Printable(f.Path))
	}
}
