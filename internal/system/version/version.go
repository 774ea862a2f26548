// Package version tells which build of loopw this is.
package version

import (
	"runtime/debug"
	"strings"
)

// stamped is set with -ldflags "-X github.com/loopw/loopw/internal/system/version.stamped=1.2.3".
var stamped string

// String returns the version that the build stamped, or else the one that Go
// recorded, without a leading v. It is "devel" if there is neither.
func String() string {
	info, _ := debug.ReadBuildInfo()
	return choose(stamped, info)
}

func choose(stamp string, info *debug.BuildInfo) string {
	switch {
	case stamp != "":
		return strings.TrimPrefix(stamp, "v")
	case info != nil && strings.HasPrefix(info.Main.Version, "v"):
		return info.Main.Version[1:]
	}
	return "devel"
}
