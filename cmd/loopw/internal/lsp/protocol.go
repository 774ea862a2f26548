package lsp

import "github.com/sourcegraph/jsonrpc2"

// The part of the Language Server Protocol 3.17 that the server speaks.

type documentURI string

// position counts from 0, and its character in UTF-16 code units.
type position struct {
	Line      int `json:"line"`
	Character int `json:"character"`
}

type textRange struct {
	Start position `json:"start"`
	End   position `json:"end"`
}

type location struct {
	URI   documentURI `json:"uri"`
	Range textRange   `json:"range"`
}

// Error codes that the protocol adds to those of JSON-RPC.
const (
	codeNotInitialised   = -32002
	codeRequestCancelled = -32800
	codeContentModified  = -32801
	codeRequestFailed    = -32803
)

type cancelParams struct {
	ID jsonrpc2.ID `json:"id"`
}

type initializeParams struct {
	ProcessID int         `json:"processId"`
	RootURI   documentURI `json:"rootUri"`
	Folders   []struct {
		URI documentURI `json:"uri"`
	} `json:"workspaceFolders"`
	Capabilities struct {
		TextDocument struct {
			Hover struct {
				ContentFormat []markupKind `json:"contentFormat"`
			} `json:"hover"`
			DocumentSymbol struct {
				Hierarchical bool `json:"hierarchicalDocumentSymbolSupport"`
				SymbolKind   struct {
					ValueSet symbolKinds `json:"valueSet"`
				} `json:"symbolKind"`
			} `json:"documentSymbol"`
		} `json:"textDocument"`
	} `json:"capabilities"`
}

type initializeResult struct {
	Capabilities serverCapabilities `json:"capabilities"`
	ServerInfo   serverInfo         `json:"serverInfo"`
}

type serverCapabilities struct {
	PositionEncoding string            `json:"positionEncoding"`
	Sync             syncOptions       `json:"textDocumentSync"`
	Hover            bool              `json:"hoverProvider"`
	Definition       bool              `json:"definitionProvider"`
	Symbols          bool              `json:"documentSymbolProvider"`
	Formatting       bool              `json:"documentFormattingProvider"`
	Completion       completionOptions `json:"completionProvider"`
	References       bool              `json:"referencesProvider"`
	Rename           bool              `json:"renameProvider"`
	InlayHints       bool              `json:"inlayHintProvider"`
	CodeActions      bool              `json:"codeActionProvider"`
}

type completionOptions struct {
	Triggers []string `json:"triggerCharacters"`
}

type syncOptions struct {
	OpenClose bool `json:"openClose"`
	Change    int  `json:"change"`
}

// syncWholeText asks for the whole document at each change.
const syncWholeText = 1

type serverInfo struct {
	Name    string `json:"name"`
	Version string `json:"version"`
}

// documentParams are those of every method of textDocument, which each use some.
type documentParams struct {
	TextDocument struct {
		URI     documentURI `json:"uri"`
		Version int         `json:"version"`
		Text    string      `json:"text"`
	} `json:"textDocument"`
	Position       position        `json:"position"`
	Range          textRange       `json:"range,omitzero"`
	ContentChanges []contentChange `json:"contentChanges"`
	NewName        string          `json:"newName,omitempty"`
	Context        struct {
		IncludeDeclaration bool `json:"includeDeclaration"`
	} `json:"context"`
}

// contentChange without a range replaces the whole document.
type contentChange struct {
	Range *textRange `json:"range,omitempty"`
	Text  string     `json:"text"`
}

type publishDiagnosticsParams struct {
	URI         documentURI  `json:"uri"`
	Version     int          `json:"version"`
	Diagnostics []diagnostic `json:"diagnostics"`
}

type diagnostic struct {
	Range    textRange            `json:"range"`
	Severity severity             `json:"severity"`
	Code     string               `json:"code,omitempty"`
	Source   string               `json:"source"`
	Message  string               `json:"message"`
	Related  []relatedInformation `json:"relatedInformation,omitempty"`
}

type severity int

const (
	severityError severity = iota + 1
	severityWarning
	severityInformation
)

type relatedInformation struct {
	Location location `json:"location"`
	Message  string   `json:"message"`
}

type hover struct {
	Contents markupContent `json:"contents"`
	Range    textRange     `json:"range"`
}

type markupContent struct {
	Kind  markupKind `json:"kind"`
	Value string     `json:"value"`
}

type markupKind string

const (
	plainText markupKind = "plaintext"
	markdown  markupKind = "markdown"
)

type documentSymbol struct {
	Name           string           `json:"name"`
	Detail         string           `json:"detail,omitempty"`
	Kind           symbolKind       `json:"kind"`
	Range          textRange        `json:"range"`
	SelectionRange textRange        `json:"selectionRange"`
	Children       []documentSymbol `json:"children,omitempty"`
}

// symbolInformation is for clients that take no tree of symbols.
type symbolInformation struct {
	Name      string     `json:"name"`
	Kind      symbolKind `json:"kind"`
	Location  location   `json:"location"`
	Container string     `json:"containerName,omitempty"`
}

type symbolKind int

const (
	symbolProperty symbolKind = 7
	symbolFunction symbolKind = 12
	symbolVariable symbolKind = 13
	symbolConstant symbolKind = 14
	symbolArray    symbolKind = 18 // the last of the protocol's first version
	symbolKey      symbolKind = 20
	symbolOperator symbolKind = 25
)

type textEdit struct {
	Range   textRange `json:"range"`
	NewText string    `json:"newText"`
}

type workspaceEdit struct {
	Changes map[documentURI][]textEdit `json:"changes"`
}

type completionItem struct {
	Label         string         `json:"label"`
	Kind          completionKind `json:"kind"`
	Detail        string         `json:"detail,omitempty"`
	Documentation string         `json:"documentation,omitempty"`
	Edit          *textEdit      `json:"textEdit,omitempty"`
}

type completionKind int

// These are of the protocol's first version, so every client takes them.
const (
	completeFunction completionKind = 3
	completeVariable completionKind = 6
	completeClass    completionKind = 7
	completeModule   completionKind = 9
	completeProperty completionKind = 10
	completeKeyword  completionKind = 14
	completeFile     completionKind = 17
)

type inlayHint struct {
	Position    position   `json:"position"`
	Label       string     `json:"label"`
	Tooltip     string     `json:"tooltip"`
	Edits       []textEdit `json:"textEdits"`
	PaddingLeft bool       `json:"paddingLeft"`
}

type codeAction struct {
	Title string        `json:"title"`
	Kind  string        `json:"kind"`
	Edit  workspaceEdit `json:"edit"`
}
