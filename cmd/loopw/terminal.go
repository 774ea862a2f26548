package main

import (
	"fmt"
	"os"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/loopw/loopw/internal/source"
)

func isTerminal(file *os.File) bool {
	return term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
}

// paletteFor colours only a terminal, and honours NO_COLOR.
func paletteFor(file *os.File) source.Palette {
	return source.Palette(os.Getenv("NO_COLOR") == "" && isTerminal(file))
}

const (
	progressDelay    = 400 * time.Millisecond
	progressInterval = 100 * time.Millisecond
)

// progressLine shows how work goes on standard error, if that is a terminal and the work lasts.
// A nil one shows nothing.
type progressLine struct {
	mutex          sync.Mutex
	timer          *time.Timer
	shown, stopped bool
}

func startProgress(describe func() string) *progressLine {
	if !isTerminal(os.Stderr) {
		return nil
	}
	p := new(progressLine)
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.timer = time.AfterFunc(progressDelay, func() {
		p.mutex.Lock()
		defer p.mutex.Unlock()
		if !p.stopped {
			line := describe()
			if width, _, err := term.GetSize(int(os.Stderr.Fd())); err == nil && width > 0 {
				line = line[:min(len(line), width-1)]
			}
			fmt.Fprint(os.Stderr, "\r\x1b[K", line)
			p.shown = true
			p.timer.Reset(progressInterval)
		}
	})
	return p
}

// aside takes the line away while write runs.
func (p *progressLine) aside(write func()) {
	if p != nil {
		p.mutex.Lock()
		defer p.mutex.Unlock()
		if p.shown {
			fmt.Fprint(os.Stderr, "\r\x1b[K")
			p.shown = false
		}
	}
	write()
}

func (p *progressLine) stop() {
	if p != nil {
		p.aside(func() { p.stopped = true })
	}
}
