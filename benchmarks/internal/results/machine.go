package results

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strings"

	"github.com/loopw/loopw/internal/source"
)

func (m Machine) String() string {
	return fmt.Sprintf("%s, %s, %s/%s", m.CPU, source.Count(m.Cores, "core"), m.OS, m.Arch)
}

// ThisMachine describes the one that this process runs on.
func ThisMachine() Machine {
	return Machine{OS: runtime.GOOS, Arch: runtime.GOARCH, CPU: cmp.Or(strings.TrimSpace(processor()), "unknown processor"), Cores: runtime.NumCPU()}
}

// processor returns the model of the processor, or "" if the system does not tell.
func processor() string {
	switch runtime.GOOS {
	case "darwin":
		name, _ := exec.Command("/usr/sbin/sysctl", "-n", "machdep.cpu.brand_string").Output()
		return string(name)
	case "windows":
		return os.Getenv("PROCESSOR_IDENTIFIER")
	}
	info, _ := os.ReadFile("/proc/cpuinfo")
	for line := range strings.Lines(string(info)) {
		if key, value, _ := strings.Cut(line, ":"); strings.TrimSpace(key) == "model name" {
			return value
		}
	}
	return ""
}
