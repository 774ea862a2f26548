// Package lsp is the language server.
//
// Messages are taken one at a time, in order. Requests about a document then wait
// in a queue (queue.go), where they can be cancelled.
//
// Each state of an open document, together with its theories and imports, has one analysis
// (analysis.go), which is certified in the background and cancelled when any of
// those files changes (workspace.go). Requests need only its inference, so no
// solver delays them, but for those about guesses (inferred.go). One certifier serves every analysis, and remembers the
// obligations that it has solved.
package lsp

import (
	"bufio"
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
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/internal/system/lifetime"
	"github.com/loopw/loopw/internal/system/version"
)

// ErrNoShutdown says that the client left without asking the server to shut down.
var ErrNoShutdown = errors.New("the editor left without a shutdown request")

type server struct {
	workspace *workspace // nil until initialised
	certifier *loopw.Certifier
	theories  []string
	// folders are the workspace's, where references are sought.
	folders []string
	queue   queue
	log     *log.Logger
	// What the client can show.
	markdown, symbolTree bool
	symbolKinds          symbolKinds
	shutDown             atomic.Bool
}

func newServer(certifier *loopw.Certifier, theories []string) *server {
	return &server{certifier: certifier, theories: theories, queue: queue{leaving: make(chan struct{}), cancels: map[jsonrpc2.ID]context.CancelFunc{}}}
}

// Serve speaks to one client until it leaves or ctx ends. The theories are the
// paths of those to read before every program. The caller closes the certifier.
func Serve(ctx context.Context, in io.Reader, out, complaints io.Writer, certifier *loopw.Certifier, theories []string) error {
	s, garbled := newServer(certifier, theories), make(chan error, 1)
	s.log = log.New(complaints, "loopw: ", 0)
	messages := &stream{in: bufio.NewReader(in), out: out, ending: func(err error) {
		s.queue.drain()
		if err != nil {
			garbled <- err
		}
	}}
	<-jsonrpc2.NewConn(ctx, messages, s, jsonrpc2.SetLogger(s.log)).DisconnectNotify()
	switch {
	case len(garbled) > 0:
		return fmt.Errorf("the input is not the Language Server Protocol: %w", <-garbled)
	case !s.shutDown.Load():
		return ErrNoShutdown
	}
	return nil
}

// Handle takes one message. Its context ends with the connection.
func (s *server) Handle(ctx context.Context, conn *jsonrpc2.Conn, request *jsonrpc2.Request) {
	reply := func(result any, err error) {
		// Sending fails only once the client has gone.
		switch {
		case request.Notif && err != nil:
			s.log.Printf("%s: %v", source.Printable(request.Method), err)
		case request.Notif:
		case err != nil:
			failure, coded := errors.AsType[*jsonrpc2.Error](err)
			if !coded {
				failure = &jsonrpc2.Error{Code: codeRequestFailed, Message: err.Error()}
			}
			_ = conn.ReplyWithError(ctx, request.ID, failure)
		default:
			_ = conn.Reply(ctx, request.ID, result)
		}
	}
	result, err := s.handle(ctx, conn, request)
	later, inTurn := result.(work)
	if slow, is := result.(slowWork); is {
		later = work(slow)
	}
	if later == nil {
		reply(result, err)
	} else if !request.Notif {
		s.queue.add(request.ID, later, inTurn, reply)
	}
}

// handle returns the answer to a message, or the work that will give it.
func (s *server) handle(ctx context.Context, conn *jsonrpc2.Conn, request *jsonrpc2.Request) (result any, err error) {
	defer guard(&err)
	switch method := request.Method; {
	case method == "exit":
		s.queue.drain()
		return nil, conn.Close()
	case method == "$/cancelRequest" && request.Notif:
		params, err := decode[cancelParams](request)
		if err == nil {
			s.queue.cancel(params.ID)
		}
		return nil, err
	case s.shutDown.Load():
		return nil, refuse(request, jsonrpc2.CodeInvalidRequest, "the server has shut down")
	case method == "initialize":
		return s.initialise(ctx, conn, request)
	case s.workspace == nil:
		return nil, refuse(request, codeNotInitialised, "the server is not initialised")
	case method == "shutdown":
		s.queue.drain()
		s.shutDown.Store(true)
		s.workspace.stop()
		return nil, nil
	case method == "textDocument/didOpen", method == "textDocument/didChange", method == "textDocument/didClose":
		return nil, s.synchronise(request)
	case method == "textDocument/hover":
		return s.answer(request, func(a *analysis, at position) (any, error) { return a.hover(at, s.markdown), nil })
	case method == "textDocument/definition":
		return s.answer(request, func(a *analysis, at position) (any, error) { return a.index().definition(at), nil })
	case method == "textDocument/completion":
		return s.answer(request, func(a *analysis, at position) (any, error) { return a.index().completions(at), nil })
	case method == "textDocument/references", method == "textDocument/rename":
		params, _ := decode[documentParams](request) // answer reports the error
		around := surroundings{s.workspace.snapshot(), s.folders}
		return s.answer(request, func(a *analysis, at position) (any, error) {
			if method == "textDocument/rename" {
				return a.index().rename(at, params.NewName, around)
			}
			return a.index().references(at, params.Context.IncludeDeclaration, around), nil
		})
	case method == "textDocument/documentSymbol":
		return s.answer(request, func(a *analysis, _ position) (any, error) {
			tree := a.index().symbols()
			if s.symbolKinds.restrict(tree); s.symbolTree {
				return tree, nil
			}
			return flatten([]symbolInformation{}, a.uri, "", tree), nil
		})
	case method == "textDocument/inlayHint":
		return s.answerOnceInferred(request, func(x *index, found []loopw.Inferred, within textRange) any { return x.inlayHints(found, within) })
	case method == "textDocument/codeAction":
		return s.answerOnceInferred(request, func(x *index, found []loopw.Inferred, within textRange) any { return x.codeActions(found, within) })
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
	s.symbolKinds = client.DocumentSymbol.SymbolKind.ValueSet
	for _, folder := range params.Folders {
		s.folders = append(s.folders, folder.URI.path())
	}
	s.folders = slices.DeleteFunc(append(s.folders, params.RootURI.path()), func(path string) bool { return path == "" })
	// A client that cannot be seen now is outside our container, and its end cannot be seen either.
	if params.ProcessID > 0 && lifetime.Running(params.ProcessID) {
		lifetime.AfterExit(ctx, params.ProcessID, func() { _ = conn.Close() })
	}
	s.workspace = newWorkspace(ctx, s.certifier, s.theories, func(p publishDiagnosticsParams) {
		_ = conn.Notify(ctx, "textDocument/publishDiagnostics", p) // it fails only once the client has gone
	})
	return initializeResult{
		Capabilities: serverCapabilities{PositionEncoding: "utf-16", Sync: syncOptions{OpenClose: true, Change: syncWholeText},
			Hover: true, Definition: true, Symbols: true, Formatting: true,
			Completion: completionOptions{[]string{`"`, "/"}}, References: true, Rename: true, InlayHints: true, CodeActions: true},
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

// answer returns the work that serves a request about an open document, as it is now.
func (s *server) answer(request *jsonrpc2.Request, serve func(*analysis, position) (any, error)) (any, error) {
	params, err := decode[documentParams](request)
	if err != nil {
		return nil, err
	}
	a := s.workspace.current(params.TextDocument.URI)
	if a == nil {
		return nil, notOpen(params.TextDocument.URI)
	}
	return work(func() (_ any, err error) {
		defer guard(&err)
		return serve(a, params.Position)
	}), nil
}

func notOpen(uri documentURI) error {
	return &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidParams, Message: fmt.Sprintf("the document %s is not open", uri)}
}
