package results

import (
	_ "embed" // for the page's style and script
	"fmt"
	"html"
	"io"
	"math"
	"strings"

	"github.com/loopw/loopw/benchmarks/internal/plot"
	"github.com/loopw/loopw/internal/source"
)

var (
	//go:embed page.css
	pageStyle string
	//go:embed page.js
	pageScript string
)

// page is HTML being written. It does without html/template, whose
// initialisation every run of loopw would pay for.
type page struct{ strings.Builder }

func escape(text string) string { return html.EscapeString(source.Printable(text)) }

func (p *page) element(tag, text string) { fmt.Fprintf(p, "<%s>%s</%[1]s>\n", tag, escape(text)) }

func (p *page) list(class, heading string, items []string) {
	if len(items) == 0 {
		return
	}
	fmt.Fprintf(p, "<section class=%q>\n", class)
	p.element("h2", heading)
	p.WriteString("<ul>\n")
	for _, item := range items {
		p.element("li", item)
	}
	p.WriteString("</ul></section>\n")
}

// WriteHTML writes one page that needs no other file and no network.
func (r *Results) WriteHTML(w io.Writer) error {
	var p page
	p.WriteString("<!doctype html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n")
	p.element("title", "loopw bench")
	p.WriteString("<style>\n" + pageStyle + "</style></head><body>\n")
	p.element("h1", "Solvers side by side")
	p.list("fault", "Contradictions", r.contradictions())
	p.list("fault", "Not measured", r.unmeasured())
	p.list("fault", "Solvers that failed", r.failures())
	p.element("h2", "Cactus plot")
	p.element("p", "Each solver's problems, from its quickest to its slowest. Lower and further right is better.")
	p.WriteString(r.Cactus())
	p.summary(r)
	p.scatters(r)
	p.list("conditions", "Conditions", r.conditions())
	p.problems(r)
	p.WriteString("<script>\n" + pageScript + "</script></body></html>\n")
	_, err := io.WriteString(w, p.String())
	return err
}

// Cactus returns the cactus plot as an SVG document.
func (r *Results) Cactus() string {
	series, problems := make([]plot.Series, len(r.Solvers)), 0
	for i, solver := range r.Solvers {
		series[i].Name = source.Printable(solver.Name)
	}
	for _, problem := range r.Problems {
		problems++
		for i, m := range problem.Measurements {
			if m.Status.solved() {
				series[i].Seconds = append(series[i].Seconds, m.Seconds)
			}
		}
	}
	return plot.Cactus(series, problems, r.TimeoutSeconds)
}

func (p *page) summary(r *Results) {
	p.element("h2", "By folder")
	p.element("p", "Alone: solved by no other. PAR-2: the mean time, with twice the limit for each problem left open.")
	p.WriteString("<div class=\"tiles\">\n")
	for _, g := range r.groups() {
		p.WriteString("<table class=\"summary\">\n")
		p.element("caption", g.heading())
		tag := "th"
		for _, row := range g.rows() {
			p.WriteString("<tr>")
			for _, cell := range row {
				p.element(tag, cell)
			}
			p.WriteString("</tr>\n")
			tag = "td"
		}
		p.WriteString("</table>\n")
	}
	p.WriteString("</div>\n")
}

// plotted returns the time of a measurement, which is infinite without an answer.
func (m Measurement) plotted() float64 {
	if m.Status.solved() {
		return m.Seconds
	}
	return math.Inf(1)
}

func (p *page) scatters(r *Results) {
	if len(r.Solvers) < 2 {
		return
	}
	p.element("h2", "Pair by pair")
	p.element("p", "Above the diagonal, the solver named below is the quicker. Orange points, beyond the dashed time limit, were left open.")
	p.WriteString("<div class=\"tiles\">\n")
	for x := range r.Solvers {
		for y := x + 1; y < len(r.Solvers); y++ {
			var points []plot.Point
			for file, problem := range r.Problems {
				if a, b := problem.Measurements[x], problem.Measurements[y]; a.Status != "" && b.Status != "" {
					points = append(points, plot.Point{Label: source.Printable(file.place(problem)), X: a.plotted(), Y: b.plotted()})
				}
			}
			p.WriteString(plot.Scatter(source.Printable(r.Solvers[x].Name), source.Printable(r.Solvers[y].Name), points, r.TimeoutSeconds))
		}
	}
	p.WriteString("</div>\n")
}

func (p *page) problems(r *Results) {
	p.element("h2", "Problems")
	p.element("p", "Choose a heading to sort by its column.")
	p.WriteString("<table id=\"problems\"><thead><tr>")
	headings := []string{"problem", "statement"}
	for _, solver := range r.Solvers {
		headings = append(headings, solver.Name)
	}
	for _, heading := range headings {
		fmt.Fprintf(p, "<th><button>%s</button></th>", escape(heading))
	}
	p.WriteString("</tr></thead><tbody>\n")
	for file, problem := range r.Problems {
		fmt.Fprintf(p, "<tr><td>%s</td><td><code>%s</code></td>", escape(file.place(problem)), escape(problem.Statement))
		for _, m := range problem.Measurements {
			text := "not run"
			if m.Status != "" {
				text = string(m.Status) + " " + duration(m.Seconds)
			}
			fmt.Fprintf(p, `<td class="%s" data-seconds="%g" title="%s">%s</td>`, escape(string(m.Status)), min(m.plotted(), math.MaxFloat32), escape(m.reason()), escape(text))
		}
		p.WriteString("</tr>\n")
	}
	p.WriteString("</tbody></table>\n")
}
