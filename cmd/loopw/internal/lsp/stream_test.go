package lsp

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/sourcegraph/jsonrpc2"
)

func framed(bodies ...string) string {
	var text strings.Builder
	for _, body := range bodies {
		fmt.Fprintf(&text, "Content-Length: %d\r\n\r\n%s", len(body), body)
	}
	return text.String()
}

// converse gives a server all of its input at once, and returns "id:code" for each answer, where 0 is success.
func converse(t *testing.T, input string) (answers string, err error) {
	t.Helper()
	var out bytes.Buffer
	err = Serve(t.Context(), strings.NewReader(input), &out, io.Discard, nil, nil)
	var list []string
	for in := bufio.NewReader(&out); ; {
		var answer struct {
			ID    json.RawMessage
			Error struct{ Code int }
		}
		if (jsonrpc2.VSCodeObjectCodec{}).ReadObject(in, &answer) != nil {
			return strings.Join(list, " "), err
		}
		list = append(list, fmt.Sprintf("%s:%d", answer.ID, answer.Error.Code))
	}
}

const (
	opening = `{"jsonrpc":"2.0","id":1,"method":"initialize","params":{}}`
	closing = `{"jsonrpc":"2.0","id":2,"method":"shutdown"}`
)

func TestABodyIsReadToItsCountedEnd(t *testing.T) {
	for _, edge := range []int{512, 1536, 3584, 4096, 7680} {
		for size := edge - 2; size <= edge+2; size++ {
			padded := strings.Repeat(" ", size-len(opening)) + opening + "\n"
			if answers, err := converse(t, framed(padded, closing)); answers != "1:0 2:0" || err != nil {
				t.Errorf("%d bytes and a newline: got %q, %v", size, answers, err)
			}
		}
	}
}

func TestABrokenBodyIsAnsweredAndPassedOver(t *testing.T) {
	for body, want := range map[string]string{
		``:                           "null:-32700",
		`{"id":7,"method":`:          "null:-32700",
		`{} {}`:                      "null:-32700",
		`null`:                       "null:-32600",
		`[]`:                         "null:-32600",
		`[` + closing + `]`:          "null:-32600",
		`{"id":7}`:                   "7:-32600",
		`{"id":"a","method":1}`:      `"a":-32600`,
		`{"id":{},"method":"exit"}`:  "null:-32600",
		`{"id":1.5,"method":"exit"}`: "null:-32600",
	} {
		const response = `{"jsonrpc":"2.0","id":9,"result":1}`
		if answers, err := converse(t, framed(opening, body, response, closing)); answers != "1:0 "+want+" 2:0" || err != nil {
			t.Errorf("%s: got %q, %v", body, answers, err)
		}
	}
}

func TestHeaders(t *testing.T) {
	loose := fmt.Sprintf("\r\nContent-Type: application/vscode-jsonrpc\r\ncontent-length:%d\n\n%s\n", len(opening), opening)
	if answers, err := converse(t, loose+framed(closing)); answers != "1:0 2:0" || err != nil {
		t.Errorf("got %q, %v", answers, err)
	}
	for input, want := range map[string]string{
		"hello\n":                                   `"hello" is no header`,
		"Content-Type: text\r\n\r\n":                "no Content-Length",
		"Content-Length: -1\r\n\r\n":                "gives no length",
		strings.Repeat("x", 5000):                   "too long",
		"Content-Length: 9000000000000000\r\n\r\n{": ErrNoShutdown.Error(),
	} {
		if _, err := converse(t, input); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.30q: got %v, want %q", input, err, want)
		}
	}
}

func TestACancelledRequestIsAnsweredAtOnceAndOnce(t *testing.T) {
	s := newServer(nil, nil)
	answers, begun, release := make(chan string, 8), make(chan struct{}), make(chan struct{})
	add := func(id uint64, do work) {
		s.queue.add(jsonrpc2.ID{Num: id}, do, true, func(result any, err error) {
			if failure, failed := errors.AsType[*jsonrpc2.Error](err); failed {
				result = failure.Code
			}
			answers <- fmt.Sprint(id, ":", result)
		})
	}
	cancel := func(id int) {
		request := &jsonrpc2.Request{Method: "$/cancelRequest", Notif: true}
		if err := request.SetParams(map[string]int{"id": id}); err != nil {
			t.Fatal(err)
		}
		s.Handle(t.Context(), nil, request)
	}
	add(1, func() (any, error) { close(begun); <-release; return "late", nil })
	add(2, func() (any, error) { t.Error("cancelled work was begun"); return nil, nil })
	add(3, func() (any, error) { return "done", nil })
	<-begun
	cancel(2)
	equal(t, <-answers, "2:-32800")
	cancel(1)
	equal(t, <-answers, "1:-32800")
	close(release)
	equal(t, <-answers, "3:done")
	cancel(3)
	cancel(4)
	s.queue.drain()
	equal(t, len(answers), 0)
}
