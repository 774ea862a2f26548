package lsp

import (
	"context"
	"encoding/json"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
	"unicode/utf16"

	"github.com/sourcegraph/jsonrpc2"

	"github.com/loopw/loopw"
)

// client is an editor in the test's process, with a folder of its own.
type client struct {
	*testing.T
	conn   *jsonrpc2.Conn
	folder string
	served chan error
	texts  map[string]string
	edits  int

	mutex     sync.Mutex
	published map[documentURI][]publishDiagnosticsParams
	versions  map[documentURI]int
}

// patience is for what must happen in the end, on however slow a machine.
const patience = time.Minute

const capable = `{"capabilities": {"textDocument": {"hover": {"contentFormat": ["markdown"]},
	"documentSymbol": {"hierarchicalDocumentSymbolSupport": true, "symbolKind": {"valueSet": [7, 12, 13, 14, 20, 25]}}}}}`

// connect starts a server, with the built-in prover unless the options name solvers.
func connect(t *testing.T, options loopw.Options) *client {
	t.Helper()
	t.Parallel()
	if options.Solvers == nil {
		options.Solvers, options.Timeout = []string{"builtin"}, patience
	}
	certifier, err := loopw.New(options)
	if err != nil {
		t.Fatal(err)
	}
	c := &client{T: t, folder: t.TempDir(), served: make(chan error, 1), texts: map[string]string{},
		published: map[documentURI][]publishDiagnosticsParams{}, versions: map[documentURI]int{}}
	near, far := net.Pipe()
	go func() { c.served <- Serve(t.Context(), far, far, os.Stderr, certifier, options.Theories) }()
	c.conn = jsonrpc2.NewConn(t.Context(), jsonrpc2.NewBufferedStream(near, jsonrpc2.VSCodeObjectCodec{}), c)
	t.Cleanup(certifier.Close)
	return c
}

// start connects and initialises, as a client that takes plain text and flat symbols.
func start(t *testing.T, options loopw.Options) *client {
	t.Helper()
	c := connect(t, options)
	c.initialise(`{"capabilities": {}}`)
	return c
}

func (c *client) initialise(params string) {
	c.Helper()
	if err := c.conn.Call(c.Context(), "initialize", json.RawMessage(params), nil); err != nil {
		c.Fatal(err)
	}
	c.notify("initialized", struct{}{})
}

func (c *client) Handle(_ context.Context, _ *jsonrpc2.Conn, request *jsonrpc2.Request) {
	params, _ := decode[publishDiagnosticsParams](request)
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.published[params.URI] = append(c.published[params.URI], params)
}

func (c *client) notify(method string, params any) {
	c.Helper()
	if err := c.conn.Notify(c.Context(), method, params); err != nil {
		c.Fatal(err)
	}
}

func (c *client) uri(name string) documentURI {
	if strings.HasPrefix(name, "untitled:") {
		return documentURI(name)
	}
	return fileURI(filepath.Join(c.folder, name))
}

func (c *client) params(name string) (params documentParams) {
	params.TextDocument.URI = c.uri(name)
	return params
}

// write opens a buffer, or replaces its text.
func (c *client) write(name, content string) {
	c.Helper()
	params, method := c.params(name), "textDocument/didChange"
	if _, open := c.texts[name]; open {
		params.ContentChanges = []contentChange{{Text: content}}
	} else {
		method, params.TextDocument.Text = "textDocument/didOpen", content
	}
	c.edits++
	c.texts[name], c.versions[c.uri(name)], params.TextDocument.Version = content, c.edits, c.edits
	c.notify(method, params)
}

func (c *client) close(name string) {
	delete(c.texts, name)
	c.notify("textDocument/didClose", c.params(name))
}

func (c *client) save(name, content string) {
	c.Helper()
	if err := os.WriteFile(filepath.Join(c.folder, name), []byte(content), 0o666); err != nil {
		c.Fatal(err)
	}
}

// at returns the position of the ‸ in a piece of a buffer, counted without the server's code.
func (c *client) at(name, marked string) position {
	c.Helper()
	before, after, _ := strings.Cut(marked, "‸")
	offset := strings.Index(c.texts[name], before+after)
	if offset < 0 {
		c.Fatalf("%s does not hold %q", name, marked)
	}
	lines := strings.Split(c.texts[name][:offset+len(before)], "\n")
	return position{len(lines) - 1, len(utf16.Encode([]rune(lines[len(lines)-1])))}
}

func ask[Result any](c *client, method, name, marked string) (result Result) {
	c.Helper()
	params := c.params(name)
	params.Position = c.at(name, marked)
	if err := c.conn.Call(c.Context(), "textDocument/"+method, params, &result); err != nil {
		c.Fatalf("%s: %v", method, err)
	}
	return result
}

func (c *client) hover(marked string) string {
	c.Helper()
	return ask[hover](c, "hover", "a.loop", marked).Contents.Value
}

// eventually waits until check has nothing to complain of.
func eventually(t *testing.T, check func() (complaint string)) {
	t.Helper()
	for deadline := time.Now().Add(patience); ; time.Sleep(5 * time.Millisecond) {
		if complaint := check(); complaint == "" {
			return
		} else if time.Now().After(deadline) {
			t.Fatal(complaint)
		}
	}
}

// history returns all that was published for the buffer's present version.
func (c *client) history(name string) (lists [][]diagnostic) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	for _, p := range c.published[c.uri(name)] {
		if p.Version == c.versions[p.URI] {
			lists = append(lists, p.Diagnostics)
		}
	}
	return lists
}

// expect waits until the buffer has diagnostics of just these codes, and returns them.
func (c *client) expect(name string, codes ...string) (list []diagnostic) {
	c.Helper()
	eventually(c.T, func() string {
		history := c.history(name)
		if len(history) == 0 {
			return "nothing is published for " + name
		}
		list = history[len(history)-1]
		if list == nil || !slices.EqualFunc(list, codes, func(d diagnostic, code string) bool { return d.Code == code }) {
			return fmt.Sprintf("%s has %+v, want the codes %q", name, list, codes)
		}
		return ""
	})
	return list
}

func equal[T comparable](t testing.TB, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

func contains(t testing.TB, got, want string) {
	t.Helper()
	if !strings.Contains(got, want) {
		t.Errorf("%q does not hold %q", got, want)
	}
}
