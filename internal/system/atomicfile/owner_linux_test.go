package atomicfile

import (
	"os"
	"strings"
	"syscall"
	"testing"
)

func TestWriteKeepsHardLinks(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, Write("a", []byte("old")))
	must(t, os.Link("a", "b"))
	for _, text := range []string{"a longer text", "short"} {
		must(t, Write("a", []byte(text)))
		holds(t, "b", text)
	}
	if entries, _ := os.ReadDir("."); len(entries) != 2 {
		t.Errorf("the folder holds %v", entries)
	}
}

func TestWriteKeepsTheOwner(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, Write("a", []byte("old")))
	if err := os.Chown("a", 1234, 5678); err != nil {
		t.Skipf("skipped: this user cannot give a file away: %v", err)
	}
	must(t, Write("a", []byte("new")))
	holds(t, "a", "new")
	info, _ := stat("a")
	if owner := info.Sys().(*syscall.Stat_t); owner.Uid != 1234 || owner.Gid != 5678 {
		t.Errorf("the owner is %d:%d", owner.Uid, owner.Gid)
	}
}

func TestAWriteThatFailsHalfWayChangesNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	const most = 1 << 20 // the limit binds the test's own log too
	big := strings.Repeat("x", 2*most)
	for path, text := range map[string]string{"alone": "old", "linked": "old", "big": big} {
		must(t, Write(path, []byte(text)))
	}
	must(t, os.Link("linked", "link"))
	must(t, os.Link("big", "big-link"))
	var limit syscall.Rlimit
	must(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &limit))
	must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: most, Max: limit.Max}))
	failures := []error{Write("alone", []byte(big)), Write("linked", []byte(big)), Write("big", []byte("no room for its backup"))}
	must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &limit))
	for _, err := range failures {
		refused(t, err, "file too large")
	}
	holds(t, "alone", "old")
	holds(t, "link", "old")
	holds(t, "big", big)
	if entries, _ := os.ReadDir("."); len(entries) != 5 {
		t.Errorf("the folder holds %v", entries)
	}
}
