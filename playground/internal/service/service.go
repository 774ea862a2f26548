// Package service answers the playground's requests. It is plain Go, so that it is
// tested without a browser. src/protocol.ts has the same messages, for the page.
package service

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/loopw/loopw/internal/input/reading"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/internal/system/fault"
)

// programName is what messages call the text in the editor.
const programName = "playground.loop"

// reader can import the standard library, and no file.
var reader = reading.From(nil)

type action string

const (
	actionCertify action = "certify"
	actionRun     action = "run"
	actionFormat  action = "format"
)

type request struct {
	Action action `json:"action"`
	Text   string `json:"text"`
	// Call and Check are the flags of "loopw run": a procedure with its arguments, or nothing.
	Call  []string `json:"call"`
	Check bool     `json:"check"`
}

// reply has the field that is named as the request's action, or else Error.
type reply struct {
	Certify *verdict `json:"certify,omitempty"`
	Run     *output  `json:"run,omitempty"`
	Format  *output  `json:"format,omitempty"`
	Error   string   `json:"error,omitempty"`
}

// output is what the command would print: its result, or why it has none.
type output struct {
	Text   string `json:"text"`
	Failed bool   `json:"failed"`
}

// Answer returns the reply to a request, both in JSON.
func Answer(ctx context.Context, message []byte) []byte {
	var answer reply
	err := fault.Guard(programName, func() (err error) {
		var r request
		if err := json.Unmarshal(message, &r); err != nil {
			return fmt.Errorf("the request cannot be read: %w", err)
		}
		answer, err = r.answer(ctx)
		return err
	})
	if err != nil {
		answer = reply{Error: err.Error()}
	}
	encoded, _ := json.Marshal(answer) // strings, numbers and lists of them cannot fail
	return encoded
}

func (r request) answer(ctx context.Context) (answer reply, err error) {
	program := source.Input{Path: programName, Data: []byte(r.Text)}
	switch r.Action {
	case actionCertify:
		answer.Certify, err = certify(ctx, program)
	case actionRun:
		answer.Run, err = run(ctx, program, r.Call, r.Check)
	case actionFormat:
		answer.Format = format(program)
	default:
		err = fmt.Errorf("there is no action %q", r.Action)
	}
	return answer, err
}
