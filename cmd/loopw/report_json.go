package main

import (
	"bufio"
	"encoding/json"
	"fmt"

	"github.com/loopw/loopw"
)

// jsonReporter writes one document, a file at a time.
type jsonReporter struct {
	out     *bufio.Writer
	explain bool
	written int
	errors  []jsonError
}

type jsonFile struct {
	Path        string             `json:"path"`
	Status      loopw.Verdict      `json:"status"`
	Expected    loopw.Verdict      `json:"expected,omitempty"`
	Diagnostics []loopw.Diagnostic `json:"diagnostics"`
	Obligations []jsonObligation   `json:"obligations"`
}

type jsonObligation struct {
	loopw.Obligation
	Explanation string `json:"explanation,omitempty"`
}

// jsonError is a path that could not be read, or an internal error.
type jsonError struct {
	Path    string `json:"path"`
	Message string `json:"message"`
}

func (j *jsonReporter) file(o outcome) {
	if o.Err != nil {
		j.errors = append(j.errors, jsonError{o.Path, o.Err.Error()})
	}
	if o.Verdict == "" {
		return
	}
	file := jsonFile{o.Path, o.Verdict, o.expected, append([]loopw.Diagnostic{}, o.Diagnostics...),
		make([]jsonObligation, 0, o.Tally.Proved+o.Tally.Refuted+o.Tally.Open)}
	for obligation := range o.Obligations() {
		entry := jsonObligation{Obligation: obligation}
		if j.explain {
			entry.Explanation = obligation.Explanation()
		}
		file.Obligations = append(file.Obligations, entry)
	}
	if j.written++; j.written == 1 {
		fmt.Fprint(j.out, "{\"files\": [\n")
	} else {
		fmt.Fprint(j.out, ",")
	}
	encode(j.out, file)
}

func (j *jsonReporter) finish(total summary) {
	if j.written == 0 {
		fmt.Fprint(j.out, `{"files": [`)
	}
	fmt.Fprint(j.out, `], "errors": `)
	encode(j.out, append([]jsonError{}, j.errors...))
	fmt.Fprint(j.out, `, "summary": `)
	encode(j.out, total)
	fmt.Fprint(j.out, "}\n")
}

func encode[Part jsonFile | []jsonError | summary | listedFiles](out *bufio.Writer, part Part) {
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(part) // only writing can fail, which Flush reports
}
