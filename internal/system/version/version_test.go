package version

import (
	"runtime/debug"
	"testing"
)

func TestTheStampWinsOverTheBuildInfo(t *testing.T) {
	for _, c := range []struct{ stamp, recorded, want string }{
		{"v1.2.3", "v0.9.0", "1.2.3"},
		{"", "v0.9.0+dirty", "0.9.0+dirty"},
		{"", "(devel)", "devel"},
	} {
		if got := choose(c.stamp, &debug.BuildInfo{Main: debug.Module{Version: c.recorded}}); got != c.want {
			t.Errorf("stamp %q, recorded %q: got %q, want %q", c.stamp, c.recorded, got, c.want)
		}
	}
}
