package verdicts

import (
	"bufio"
	"encoding/json"
	"fmt"

	"github.com/loopw/loopw"
)

// JSON writes one document, a file at a time.
type JSON struct {
	Out     *bufio.Writer
	Explain bool

	written int
	errors  []PathError
}

type jsonFile struct {
	Path        string             `json:"path"`
	Status      loopw.Verdict      `json:"status"`
	Expected    loopw.Verdict      `json:"expected,omitempty"`
	Diagnostics []loopw.Diagnostic `json:"diagnostics"`
	Obligations []jsonObligation   `json:"obligations"`
	Inferred    []loopw.Inferred   `json:"inferred,omitempty"`
}

type jsonObligation struct {
	loopw.Obligation
	Explanation string `json:"explanation,omitempty"`
}

// PathError is a path that could not be read, or an internal error.
type PathError struct {
	Path    string `json:"path"`
	Message string `json:"message"`
}

// File writes the entry of a file.
func (j *JSON) File(o Outcome) {
	if o.Err != nil {
		j.errors = append(j.errors, PathError{o.Path, o.Err.Error()})
	}
	if o.Verdict == "" {
		return
	}
	file := jsonFile{o.Path, o.Verdict, o.expected, append([]loopw.Diagnostic{}, o.Diagnostics...),
		make([]jsonObligation, 0, o.Tally.Proved+o.Tally.Refuted+o.Tally.Open), o.Inferred}
	for obligation := range o.Obligations() {
		entry := jsonObligation{Obligation: obligation}
		if j.Explain {
			entry.Explanation = obligation.Explanation()
		}
		file.Obligations = append(file.Obligations, entry)
	}
	if j.written++; j.written == 1 {
		fmt.Fprint(j.Out, "{\"files\": [\n")
	} else {
		fmt.Fprint(j.Out, ",")
	}
	encode(j.Out, file)
}

// Finish ends the document.
func (j *JSON) Finish(total Summary) {
	if j.written == 0 {
		fmt.Fprint(j.Out, `{"files": [`)
	}
	fmt.Fprint(j.Out, `], "errors": `)
	encode(j.Out, append([]PathError{}, j.errors...))
	fmt.Fprint(j.Out, `, "summary": `)
	encode(j.Out, total)
	fmt.Fprint(j.Out, "}\n")
}

func encode[Part jsonFile | []PathError | Summary | Listing](out *bufio.Writer, part Part) {
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(part) // only writing can fail, which Flush reports
}
