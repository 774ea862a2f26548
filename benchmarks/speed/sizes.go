//go:build unix

package main

import (
	"fmt"
	"regexp"
	"strings"
	"time"

	"github.com/loopw/loopw/internal/testing/stress"
)

// growth measures each family at a size and at ten times that.
func (b *bench) growth() error {
	const allowed = 13
	header("n", "at n", "at 10 n", "time grows by", "memory grows by")
	for _, family := range stress.Families() {
		if b.skips(family.Name) {
			continue
		}
		var at [2]measurement
		for i, n := range []int{family.Size / 10, family.Size} {
			path := b.path(fmt.Sprint(family.Name, n))
			files, err := family.Save(path, n)
			if err == nil {
				at[i], err = b.certify(path, files).median(7)
			}
			if err != nil {
				return err
			}
		}
		slower, larger := at[1].elapsed.Seconds()/at[0].elapsed.Seconds(), float64(at[1].peak)/float64(at[0].peak)
		b.require(family.Name, slower <= allowed && larger <= allowed)
		row(fmt.Sprint(family.Size/10, " ", family.Name), at[0].String(), at[1].String(), fmt.Sprintf("%.1f", slower), fmt.Sprintf("%.1f", larger))
	}
	return nil
}

// extremes measures inputs that must end with a verdict or a refusal, and a short message.
func (b *bench) extremes() error {
	summary := regexp.MustCompile(`1 file: 1 (\w+);`)
	header("input", "verdict", "takes")
	for _, extreme := range stress.Extremes() {
		if b.skips(extreme.Name) {
			continue
		}
		path := b.path(extreme.Name + ".loop")
		if err := stress.Save(path, extreme.Write); err != nil {
			return err
		}
		m, err := measure(b.loopw, "certify", path)
		if err != nil {
			return err
		}
		verdict := "no verdict"
		if found := summary.FindStringSubmatch(m.output); found != nil {
			verdict = found[1]
		}
		b.require(extreme.Name, strings.Contains(extreme.Verdict, verdict) && m.elapsed < 20*time.Second && m.peak < 2<<30 && len(m.output) < 8000)
		row(extreme.Name, verdict, m.String())
	}
	return nil
}
