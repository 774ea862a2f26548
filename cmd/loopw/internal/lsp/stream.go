package lsp

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"reflect"
	"strconv"
	"strings"
	"sync"

	"github.com/sourcegraph/jsonrpc2"

	"github.com/loopw/loopw/internal/source"
)

// stream frames messages for a jsonrpc2.Conn, over streams that the caller owns. The
// library's own framing can leave the end of a body unread, and gives up at a broken one.
type stream struct {
	in *bufio.Reader
	// ending is called when nothing more can be read, with nil if the input just ended.
	ending func(garbled error)

	writing sync.Mutex
	out     io.Writer
}

// ReadObject reads the next message that makes sense, and answers those that do not.
func (s *stream) ReadObject(message any) error {
	for {
		body, err := s.readBody()
		if err != nil {
			if errors.Is(err, io.EOF) {
				err = nil
			}
			s.ending(err)
			return io.EOF
		}
		if err = json.Unmarshal(body, message); err == nil {
			return nil
		}
		reflect.ValueOf(message).Elem().SetZero() // it may be half filled, and its type is the library's secret
		if err = s.WriteObject(rejectionOf(body, err)); err != nil {
			return err
		}
	}
}

func (s *stream) readBody() ([]byte, error) {
	length, err := s.readHeader()
	if err != nil {
		return nil, err
	}
	var body bytes.Buffer // it grows with what comes, whatever the header claims
	_, err = io.CopyN(&body, s.in, length)
	return body.Bytes(), err
}

// readHeader returns the Content-Length. It passes over empty lines before the header.
func (s *stream) readHeader() (length int64, err error) {
	var begun, counted bool
	for {
		raw, err := s.in.ReadSlice('\n')
		if errors.Is(err, bufio.ErrBufferFull) {
			return 0, errors.New("a line of a header is too long")
		} else if err != nil {
			return 0, err
		}
		line := strings.TrimSpace(string(raw))
		name, value, isField := strings.Cut(line, ":")
		switch {
		case line == "" && counted:
			return length, nil
		case line == "" && begun:
			return 0, errors.New("a header has no Content-Length")
		case line == "":
			continue
		case !isField:
			return 0, fmt.Errorf("%q is no header", source.Shorten(line))
		case strings.EqualFold(name, "Content-Length"):
			if length, err = strconv.ParseInt(strings.TrimSpace(value), 10, 64); err != nil || length < 0 {
				return 0, fmt.Errorf("%q gives no length", source.Shorten(line))
			}
			counted = true
		}
		begun = true
	}
}

// rejection answers what is no request. Unlike a jsonrpc2.Response, its id may be null.
type rejection struct {
	Version string         `json:"jsonrpc"`
	ID      *jsonrpc2.ID   `json:"id"`
	Error   jsonrpc2.Error `json:"error"`
}

func rejectionOf(body []byte, cause error) rejection {
	if !json.Valid(body) {
		return rejection{"2.0", nil, jsonrpc2.Error{Code: jsonrpc2.CodeParseError, Message: "the message is not JSON: " + cause.Error()}}
	}
	var named struct{ ID *jsonrpc2.ID }
	if json.Unmarshal(body, &named) != nil {
		named.ID = nil
	}
	return rejection{"2.0", named.ID, jsonrpc2.Error{Code: jsonrpc2.CodeInvalidRequest, Message: "the message is not a request: " + cause.Error()}}
}

func (s *stream) WriteObject(message any) error {
	body, err := json.Marshal(message)
	if err != nil {
		return err
	}
	s.writing.Lock()
	defer s.writing.Unlock()
	_, err = fmt.Fprintf(s.out, "Content-Length: %d\r\n\r\n%s", len(body), body)
	return err
}

func (s *stream) Close() error { return nil }
