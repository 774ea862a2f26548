// Package lsp is the language server.
//
// Messages are handled one at a time, in order. Each state of an open document,
// together with its theories, has one analysis (analysis.go), which is certified
// in the background and cancelled when any of those files changes (workspace.go).
// Requests need only its inference, so no solver delays them. One certifier
// serves every analysis, and remembers the obligations that it has solved.
package lsp

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log"
	"slices"
	"sync/atomic"

	"github.com/sourcegraph/jsonrpc2"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/internal/system/version"
)

// ErrNoShutdown says that the client left without asking the server to shut down.
var ErrNoShutdown = errors.New("the editor left without a shutdown request")

type server struct {
	workspace *workspace // nil until initialised
	certifier *loopw.Certifier
	theories  []string
	// What the client can show.
	markdown, symbolTree bool
	shutDown             atomic.Bool
}

// Serve speaks to one client until it leaves or ctx ends. The theories are the
// paths of those to read before every program. The caller closes the certifier.
func Serve(ctx context.Context, in io.Reader, out, complaints io.Writer, certifier *loopw.Certifier, theories []string) error {
	s := &server{certifier: certifier, theories: theories}
	stream := &messages{jsonrpc2.NewBufferedStream(channel{in, out}, jsonrpc2.VSCodeObjectCodec{}), make(chan error, 1)}
	logger := jsonrpc2.SetLogger(log.New(complaints, "loopw: ", 0))
	<-jsonrpc2.NewConn(ctx, stream, jsonrpc2.HandlerWithError(s.handle).SuppressErrClosed(), logger).DisconnectNotify()
	switch {
	case len(stream.garbled) > 0:
		return fmt.Errorf("the input is not the Language Server Protocol: %w", <-stream.garbled)
	case !s.shutDown.Load():
		return ErrNoShutdown
	}
	return nil
}

// messages keeps the reason why reading stopped, which the connection would only log.
type messages struct {
	jsonrpc2.ObjectStream
	garbled chan error
}

func (m *messages) ReadObject(message any) error {
	err := m.ObjectStream.ReadObject(message)
	if err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF) {
		m.garbled <- err
		return io.EOF
	}
	return err
}

// channel is a pair of streams that the caller owns.
type channel struct {
	io.Reader
	io.Writer
}

func (channel) Close() error { return nil }

// handle answers one message. Its context ends with the connection.
func (s *server) handle(ctx context.Context, conn *jsonrpc2.Conn, request *jsonrpc2.Request) (result any, err error) {
	defer guard(&err)
	switch method := request.Method; {
	case method == "exit":
		return nil, conn.Close()
	case s.shutDown.Load():
		return nil, refuse(request, jsonrpc2.CodeInvalidRequest, "the server has shut down")
	case method == "initialize":
		return s.initialise(ctx, conn, request)
	case s.workspace == nil:
		return nil, refuse(request, codeNotInitialised, "the server is not initialised")
	case method == "shutdown":
		s.shutDown.Store(true)
		s.workspace.stop()
		return nil, nil
	case method == "textDocument/didOpen", method == "textDocument/didChange", method == "textDocument/didClose":
		return nil, s.synchronise(request)
	case method == "textDocument/hover":
		return s.answer(request, func(a *analysis, at position) (any, error) { return a.hover(at, s.markdown), nil })
	case method == "textDocument/definition":
		return s.answer(request, func(a *analysis, at position) (any, error) { return a.index().definition(at), nil })
	case method == "textDocument/documentSymbol":
		return s.answer(request, func(a *analysis, _ position) (any, error) {
			if s.symbolTree {
				return a.index().symbols(), nil
			}
			return flatten([]symbolInformation{}, a.uri, "", a.index().symbols()), nil
		})
	case method == "textDocument/formatting":
		return s.answer(request, func(a *analysis, _ position) (any, error) { return format(a.document) })
	}
	return nil, refuse(request, jsonrpc2.CodeMethodNotFound, "the server has no method "+request.Method)
}

// refuse fails a request, and drops a notification.
func refuse(request *jsonrpc2.Request, code int64, message string) error {
	if request.Notif {
		return nil
	}
	return &jsonrpc2.Error{Code: code, Message: message}
}

// guard keeps a fault on one document from ending the server.
func guard(err *error) {
	if reason := recover(); reason != nil {
		*err = &jsonrpc2.Error{Code: jsonrpc2.CodeInternalError, Message: fmt.Sprintf("%v: panic: %v", loopw.ErrInternal, reason)}
	}
}

func decode[Params any](request *jsonrpc2.Request) (params Params, err error) {
	if request.Params == nil {
		err = errors.New("there are none")
	} else {
		err = json.Unmarshal(*request.Params, &params)
	}
	if err != nil {
		return params, &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidParams, Message: fmt.Sprintf("wrong parameters for %s: %v", request.Method, err)}
	}
	return params, nil
}

func (s *server) initialise(ctx context.Context, conn *jsonrpc2.Conn, request *jsonrpc2.Request) (any, error) {
	if s.workspace != nil {
		return nil, refuse(request, jsonrpc2.CodeInvalidRequest, "the server is initialised already")
	}
	params, err := decode[initializeParams](request)
	if err != nil {
		return nil, err
	}
	client := params.Capabilities.TextDocument
	s.markdown, s.symbolTree = slices.Contains(client.Hover.ContentFormat, markdown), client.DocumentSymbol.Hierarchical
	s.workspace = newWorkspace(ctx, s.certifier, s.theories, func(p publishDiagnosticsParams) {
		_ = conn.Notify(ctx, "textDocument/publishDiagnostics", p) // it fails only once the client has gone
	})
	return initializeResult{
		Capabilities: serverCapabilities{PositionEncoding: "utf-16", Sync: syncOptions{OpenClose: true, Change: syncWholeText},
			Hover: true, Definition: true, Symbols: true, Formatting: true},
		ServerInfo: serverInfo{"loopw", version.String()},
	}, nil
}

func (s *server) synchronise(request *jsonrpc2.Request) error {
	params, err := decode[documentParams](request)
	if err != nil {
		return err
	}
	switch given := params.TextDocument; request.Method {
	case "textDocument/didOpen":
		s.workspace.put(newDocument(given.URI, given.Version, given.Text))
	case "textDocument/didClose":
		s.workspace.close(given.URI)
	default:
		content, open := s.workspace.content(given.URI)
		if !open {
			return notOpen(given.URI)
		}
		for _, change := range params.ContentChanges {
			content = change.applied(content)
		}
		s.workspace.put(newDocument(given.URI, given.Version, content))
	}
	return nil
}

// answer serves a request about an open document, as it is now.
func (s *server) answer(request *jsonrpc2.Request, serve func(*analysis, position) (any, error)) (any, error) {
	params, err := decode[documentParams](request)
	if err != nil {
		return nil, err
	}
	a := s.workspace.current(params.TextDocument.URI)
	if a == nil {
		return nil, notOpen(params.TextDocument.URI)
	}
	return serve(a, params.Position)
}

func notOpen(uri documentURI) error {
	return &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidParams, Message: fmt.Sprintf("the document %s is not open", uri)}
}
