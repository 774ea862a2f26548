package benchmarks

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"sync"

	"github.com/loopw/loopw/benchmarks/internal/results"
)

// journal keeps each trial as a line of a file as soon as it is made, so that
// even a run that is killed can be resumed.
type journal struct {
	earlier map[trialKey]results.Trial

	mutex sync.Mutex
	path  string
	file  *os.File
	err   error
}

// trialKey changes with the text of a program or its imports, and with the version of a
// solver, so that what is out of date is measured again.
type trialKey struct {
	Program string `json:"program"`
	ID      int    `json:"id"`
	Solver  string `json:"solver"`
	Version string `json:"version"`
	Run     int    `json:"run"`
}

type journalLine struct {
	trialKey
	results.Trial
}

func openJournal(identity string, resume bool) *journal {
	j := &journal{earlier: map[trialKey]results.Trial{}}
	cache, err := os.UserCacheDir()
	if j.err = err; err != nil {
		return j
	}
	j.path = filepath.Join(cache, "loopw", fmt.Sprintf("bench-%d-%s.jsonl", results.Format, identity))
	if resume {
		data, _ := os.ReadFile(j.path) // without one, all is measured
		for text := range bytes.Lines(data) {
			// A line that a crash cut short is measured again.
			if line := (journalLine{}); json.Unmarshal(text, &line) == nil {
				j.earlier[line.trialKey] = line.Trial
			}
		}
	}
	return j
}

func (j *journal) record(key trialKey, trial results.Trial) {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	if j.file == nil && j.err == nil {
		j.err = j.create()
	}
	if j.err == nil {
		j.err = json.NewEncoder(j.file).Encode(journalLine{key, trial})
	}
}

// create appends, so that forgetting --resume loses nothing.
func (j *journal) create() (err error) {
	if err = os.MkdirAll(filepath.Dir(j.path), 0o700); err != nil {
		return err
	}
	if j.file, err = os.OpenFile(j.path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600); err != nil {
		return err
	}
	_, err = j.file.WriteString("\n") // ends a line that was cut short
	return err
}

func (j *journal) failure() error {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	return j.err
}

func (j *journal) close() {
	if j.file != nil {
		j.file.Close()
	}
}

func (j *journal) discard() {
	j.close()
	_ = os.Remove(j.path) // there is none if nothing was measured
}
