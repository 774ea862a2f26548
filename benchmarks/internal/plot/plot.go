// Package plot draws cactus and scatter plots as SVG, with time on log axes.
//
// It stands in for a plotting library, which would double the time that every
// run of loopw takes to start.
package plot

import (
	"fmt"
	"html"
	"math"
	"slices"
	"strings"
)

// Series is the times, in seconds, of the problems that one solver settled.
type Series struct {
	Name    string
	Seconds []float64
}

// Point is the times of two solvers on one problem. Infinity is no answer.
type Point struct {
	Label string
	X, Y  float64
}

const (
	left, top, bottom = 64, 16, 48
	height            = 340
	ink, grid         = "#222", "#e2e2e2"
)

// style returns a colour that colour-blind readers tell from the others, and
// once those run out a dash pattern too.
func style(i int) string {
	colours := [...]string{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555"}
	dashes := [...]string{"none", "6 3", "2 3"}
	return fmt.Sprintf(`fill="none" stroke="%s" stroke-width="2" stroke-dasharray="%s"`, colours[i%len(colours)], dashes[i/len(colours)%len(dashes)])
}

// Cactus plots, for each solver, the time that its nth quickest problem took.
func Cactus(series []Series, problems int, limit float64) string {
	const width, legendWidth, legendLine = 520, 190, 20
	var all []float64
	for _, s := range series {
		all = append(all, s.Seconds...)
	}
	time := newLogAxis(all, limit)
	c := newCanvas("Cactus plot: time against problems solved", width, legendWidth)
	x := func(n int) float64 { return left + width*float64(n)/float64(max(problems, 1)) }
	for n := 0; n <= problems; n += roundStep(problems) {
		c.xTick(x(n), fmt.Sprint(n))
	}
	for seconds := range time.decades {
		c.yTick(c.y(time.place(seconds)), tickLabel(seconds))
	}
	c.line(left, c.y(time.place(limit)), left+width, c.y(time.place(limit)), `stroke="#888" stroke-dasharray="4 4"`)
	c.text(left+6, c.y(time.place(limit))+14, "", "time limit")
	for i, s := range series {
		var points strings.Builder
		for n, seconds := range slices.Sorted(slices.Values(s.Seconds)) {
			fmt.Fprintf(&points, "%.1f,%.1f %.1f,%.1[2]f ", x(n), c.y(time.place(seconds)), x(n+1))
		}
		fmt.Fprintf(c, "<polyline points=\"%s\" %s/>\n", strings.TrimSpace(points.String()), style(i))
		row := float64(top + 10 + i*legendLine)
		c.line(left+width+12, row, left+width+36, row, style(i))
		c.text(left+width+42, row+4, "", fmt.Sprintf("%s (%d)", abridge(s.Name), len(s.Seconds)))
	}
	return c.finish(fmt.Sprintf("problems solved, of %d", problems), "time for one problem")
}

// Scatter plots one solver's time against another's. A problem without an
// answer lies on the edge, beyond the dashed time limit.
func Scatter(xName, yName string, points []Point, limit float64) string {
	var all []float64
	for _, p := range points {
		all = append(all, p.X, p.Y)
	}
	time := newLogAxis(all, limit)
	c := newCanvas("Scatter plot: "+yName+" against "+xName, height, 24)
	x := func(seconds float64) float64 { return left + height*time.place(seconds) }
	y := func(seconds float64) float64 { return c.y(time.place(seconds)) }
	for seconds := range time.decades {
		c.xTick(x(seconds), tickLabel(seconds))
		c.yTick(y(seconds), tickLabel(seconds))
	}
	c.line(left, top+height, left+height, top, `stroke="#888"`)
	c.line(x(limit), top, x(limit), top+height, `stroke="#888" stroke-dasharray="4 4"`)
	c.line(left, y(limit), left+height, y(limit), `stroke="#888" stroke-dasharray="4 4"`)
	for _, p := range points {
		colour := "#0072b2"
		if math.IsInf(p.X+p.Y, 1) {
			colour = "#d55e00"
		}
		fmt.Fprintf(c, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"3\" fill=\"%s\" fill-opacity=\"0.55\"><title>%s</title></circle>\n", x(p.X), y(p.Y), colour, html.EscapeString(p.Label))
	}
	return c.finish(xName, yName)
}

func abridge(name string) string {
	if letters := []rune(name); len(letters) > 16 {
		return string(letters[:15]) + "…"
	}
	return name
}

// roundStep returns 1, 2 or 5 times a power of ten, that cuts n in at most ten.
func roundStep(n int) int {
	for power := 1; ; power *= 10 {
		for _, step := range [...]int{power, 2 * power, 5 * power} {
			if n <= 10*step {
				return step
			}
		}
	}
}

// logAxis spans the powers of ten from low to high.
type logAxis struct{ low, high float64 }

func newLogAxis(seconds []float64, limit float64) logAxis {
	const shortest, headroom = 1e-6, 0.35
	least := limit / 10
	for _, s := range seconds {
		least = min(least, max(s, shortest))
	}
	return logAxis{math.Floor(math.Log10(least)), math.Log10(limit) + headroom}
}

// place returns where a time lies, from 0 to 1.
func (a logAxis) place(seconds float64) float64 {
	return min(max((math.Log10(seconds)-a.low)/(a.high-a.low), 0), 1)
}

func (a logAxis) decades(yield func(seconds float64) bool) {
	for power := a.low; power <= a.high; power++ {
		if !yield(math.Pow(10, power)) {
			return
		}
	}
}

func tickLabel(seconds float64) string {
	switch {
	case seconds < 0.5e-3:
		return fmt.Sprintf("%.3g µs", seconds*1e6)
	case seconds < 0.5:
		return fmt.Sprintf("%.0f ms", seconds*1e3)
	}
	return fmt.Sprintf("%.0f s", seconds)
}

// canvas is an SVG document with one plot area.
type canvas struct {
	strings.Builder
	width float64
}

func newCanvas(title string, width, right float64) *canvas {
	c := &canvas{width: width}
	fmt.Fprintf(c, `<svg xmlns="http://www.w3.org/2000/svg" role="img" width="%g" height="%d" viewBox="0 0 %[1]g %[2]d" font-family="sans-serif" font-size="12" fill="%s">`,
		left+width+right, top+height+bottom, ink)
	fmt.Fprintf(c, "\n<title>%s</title>\n<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n", html.EscapeString(title))
	return c
}

func (c *canvas) y(place float64) float64 { return top + height*(1-place) }

func (c *canvas) line(x1, y1, x2, y2 float64, style string) {
	fmt.Fprintf(c, "<line x1=\"%.1f\" y1=\"%.1f\" x2=\"%.1f\" y2=\"%.1f\" %s/>\n", x1, y1, x2, y2, style)
}

func (c *canvas) text(x, y float64, style, text string) {
	fmt.Fprintf(c, "<text x=\"%.1f\" y=\"%.1f\" %s>%s</text>\n", x, y, style, html.EscapeString(text))
}

func (c *canvas) xTick(x float64, label string) {
	c.line(x, top, x, top+height, `stroke="`+grid+`"`)
	c.text(x, top+height+17, `text-anchor="middle"`, label)
}

func (c *canvas) yTick(y float64, label string) {
	c.line(left, y, left+c.width, y, `stroke="`+grid+`"`)
	c.text(left-5, y+4, `text-anchor="end"`, label)
}

func (c *canvas) finish(xLabel, yLabel string) string {
	fmt.Fprintf(c, "<rect x=\"%d\" y=\"%d\" width=\"%g\" height=\"%d\" fill=\"none\" stroke=\"%s\"/>\n", left, top, c.width, height, ink)
	c.text(left+c.width/2, top+height+38, `text-anchor="middle"`, xLabel)
	c.text(-top-height/2, 13, `text-anchor="middle" transform="rotate(-90)"`, yLabel)
	c.WriteString("</svg>\n")
	return c.String()
}
