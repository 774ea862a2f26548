package results

import (
	"context"
	"encoding/xml"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/loopw/loopw/internal/testing/testenv"
)

const markup = `"><img src=x onerror="document.title='run'"></svg></script>&`

func marked(t *testing.T) *Results {
	r := fixture(t)
	r.Solvers[1].Name, r.Solvers[1].Version, r.Files[1].Path = markup+"\x00", markup, "hard/"+markup
	problem := &r.Files[0].Problems[1]
	problem.Statement, problem.Measurements[1].Runs[0].Reason = markup, markup
	return r
}

func TestThePlotsAreXMLAndThePageNeedsNothingElse(t *testing.T) {
	page := written(t, marked(t).WriteHTML)
	plots := strings.Split(page, "<svg")[1:]
	if len(plots) != 2 || strings.Contains(page, "<img") || strings.Contains(page, "href") || strings.Contains(page, "NaN") {
		t.Fatalf("got\n%s", page)
	}
	for i, marks := range []int{2, 4} {
		var plot struct {
			Lines  []struct{} `xml:"polyline"`
			Points []struct{} `xml:"circle"`
		}
		if err := xml.Unmarshal([]byte("<svg"+plots[i]), &plot); err != nil || len(plot.Lines)+len(plot.Points) != marks {
			t.Errorf("plot %d: %+v, %v", i, plot, err)
		}
	}
}

func TestThePageSortsInABrowser(t *testing.T) {
	const probe = `<script>
const order = column => { headings[column].querySelector("button").click(); return [...table.tBodies[0].rows].map(row => row.cells[3].textContent).join("|"); };
document.body.dataset.seen = [order(3), order(3), document.images.length, document.querySelectorAll("svg").length, document.title].join(" / ");
</script>`
	page := save(t, filepath.Join(t.TempDir(), "page.html"), written(t, marked(t).WriteHTML)+probe)
	args := []string{"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--user-data-dir=" + t.TempDir(), "--dump-dom", "file://" + page}
	if os.Getuid() == 0 {
		args = append(args, "--no-sandbox")
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	dom, err := exec.CommandContext(ctx, testenv.Program(t, "chromium"), args...).Output()
	const want = "proved 10.0 ms|refuted 200.0 ms|proved 300.0 ms|open 90.0 ms / open 90.0 ms|proved 300.0 ms|refuted 200.0 ms|proved 10.0 ms / 0 / 2 / loopw bench"
	if _, seen, _ := strings.Cut(string(dom), `data-seen="`); err != nil || !strings.HasPrefix(seen, want) {
		t.Errorf("the browser saw %.200s, %v", seen, err)
	}
}
