package smt

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers/smt/internal/encode"
	"github.com/loopw/loopw/solvers/smt/internal/process"
	"github.com/loopw/loopw/solvers/smt/internal/reply"
)

// An error of a client is a phrase whose subject is the solver.
var (
	errMemory     = errors.New("ran out of memory")
	errWrongModel = errors.New("gave a wrong model")
	// errStale is the fault of an earlier query, so this one goes to another process.
	errStale = errors.New("is out of step")
)

const (
	// An unfamiliar solver that stays silent this long at its start is taken for
	// one that reads all of its input first, until awaitTrial shows otherwise. The wait
	// is shorter on an obligation's clock.
	queryPatience   = 300 * time.Millisecond
	versionPatience = 2 * time.Second

	longestQuote = 120
	// longestNumeral bounds the digits of a value, which take quadratic time to read.
	longestNumeral = 200_000
)

// manner is when a solver answers.
type manner uint8

const (
	interactive manner = iota // after each command
	batch                     // at the end of its input
	unfamiliar
)

// client talks to one process.
//
// An unsat counts only as the one reply between two numbered echoes, so what is
// left over from an earlier query, however late it comes, is never taken for
// the answer. A process that does not echo is used only once.
type client struct {
	process *process.Process
	replies *reply.Reader

	markers int
	manner  manner
	echoes  bool
	queried bool
	// silence is how long an unfamiliar solver took over its first reply.
	silence time.Duration
}

func (c *client) reusable() bool { return c.echoes && c.manner == interactive }

// exchange sends commands to a solver in its first state, and returns its
// reply. If the input has to be ended to get one, followUp is sent before that.
func (c *client) exchange(commands, followUp string, patience time.Duration) (reply.Expr, error) {
	used := c.markers > 0
	marker, opening := c.echo()
	if used {
		// Before the echo, so that a refusal sends the query to a new process.
		opening = "(reset)\n" + opening
	}
	c.replies.Renew()
	c.process.Send(opening + commands)
	first, err := c.firstReply(followUp, patience)
	if c.echoes = err == nil && first.Text() == marker; c.echoes {
		return c.read()
	}
	if used {
		return first, errStale
	}
	return first, err
}

func (c *client) echo() (marker, command string) {
	c.markers++
	marker = "loopw-" + strconv.Itoa(c.markers)
	return marker, "(echo \"" + marker + "\")\n"
}

// awaitSilence returns an error unless the last reply was all that the solver had to say.
func (c *client) awaitSilence() error {
	if !c.reusable() {
		return nil
	}
	marker, command := c.echo()
	c.process.Send(command)
	next, err := c.read()
	if err == nil && next.Text() != marker {
		return complain("printed more after its verdict", next.String())
	}
	return err
}

// firstReply also finds out the solver's manner.
func (c *client) firstReply(followUp string, patience time.Duration) (reply.Expr, error) {
	end := func() {
		c.process.Send(followUp)
		c.process.EndInput()
	}
	switch c.manner {
	case batch:
		end()
	case unfamiliar:
		start, timer := time.Now(), time.AfterFunc(patience, end)
		defer func() {
			c.silence = time.Since(start)
			if c.manner = batch; timer.Stop() {
				c.manner = interactive
			}
		}()
	case interactive:
	}
	return c.read()
}

// read returns the next reply. An error voids whatever follows it.
func (c *client) read() (reply.Expr, error) {
	for {
		expr, err := c.replies.Read()
		switch {
		case errors.Is(err, reply.ErrEndless), errors.Is(err, reply.ErrMalformed):
			return expr, fmt.Errorf("printed %w", err)
		case err != nil:
			status, complaint := c.process.Epitaph()
			return expr, complain("ended without an answer ("+status+")", complaint)
		case expr.Is("error", 2):
			return expr, complain("reported an error", expr.List[1].Text())
		case expr.Atom != "success":
			return expr, nil
		}
	}
}

func complain(what, words string) error {
	switch {
	case strings.Contains(words, "out of memory"), strings.Contains(words, "bad_alloc"), strings.Contains(words, "annot allocate memory"):
		return fmt.Errorf("%w: %s", errMemory, quote(words))
	case strings.TrimSpace(words) == "":
		return errors.New(what)
	}
	return errors.New(what + ": " + quote(words))
}

// quote makes a solver's words fit for one line of a terminal.
func quote(words string) string {
	line := []rune(strings.Join(strings.FieldsFunc(words[:min(len(words), 8*longestQuote)], func(r rune) bool {
		return r == ' ' || !unicode.IsPrint(r)
	}), " "))
	if len(line) > longestQuote {
		return string(line[:longestQuote]) + "..."
	}
	return string(line)
}

func (c *client) version() (string, error) {
	answer, err := c.exchange("(get-info :version)\n", "", versionPatience)
	switch {
	case err != nil:
		return "", err
	case !answer.Is(":version", 2):
		return "", complain("printed no version", answer.String())
	}
	return quote(answer.List[1].Text()), nil
}

// verdict is an answer to check-sat.
type verdict uint8

const (
	unknown verdict = iota
	sat
	unsat
)

// check returns the verdict on a query and, if it is sat, the values of its variables.
func (c *client) check(query encode.Query) (verdict, logic.Valuation, error) {
	var getValues string
	if len(query.Symbols) > 0 {
		getValues = "(get-value (" + strings.Join(query.Symbols, " ") + "))\n"
	}
	c.queried = true
	answer, err := c.exchange(query.Text, getValues, queryPatience)
	switch {
	case err != nil:
		return unknown, nil, err
	case answer.Atom == "unsat":
		if err := c.awaitSilence(); err != nil {
			return unknown, nil, err
		}
		return unsat, nil, nil
	case answer.Atom == "unknown", answer.Atom == "timeout": // the latter is Z3's, under -T
		return unknown, nil, nil
	case answer.Atom != "sat":
		return unknown, nil, complain("printed no verdict", answer.String())
	case getValues == "":
		return sat, logic.Valuation{}, nil
	}
	if c.manner == interactive {
		c.process.Send(getValues)
	}
	if answer, err = c.read(); err != nil {
		return unknown, nil, err
	}
	values, err := valuation(query, answer)
	return sat, values, err
}

func valuation(query encode.Query, pairs reply.Expr) (logic.Valuation, error) {
	if len(pairs.List) != len(query.Vars) {
		return nil, fmt.Errorf("%w: %s", errWrongModel, quote(pairs.String()))
	}
	values := logic.Valuation{}
	for i, pair := range pairs.List {
		var natural bool
		if pair.Is(query.Symbols[i], 2) && len(pair.List[1].Atom) <= longestNumeral {
			values[query.Vars[i]], natural = logic.ParseInt(pair.List[1].Atom)
		}
		if !natural || values[query.Vars[i]].Sign() < 0 {
			return nil, fmt.Errorf("%w: %s", errWrongModel, quote(pair.String()))
		}
	}
	return values, nil
}
