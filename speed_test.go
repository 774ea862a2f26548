package loopw_test

import (
	"path/filepath"
	"testing"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/internal/testing/stress"
)

// BenchmarkCertify is for profiles. benchmarks/speed measures whole processes.
func BenchmarkCertify(b *testing.B) {
	for _, family := range stress.Families() {
		b.Run(family.Name, func(b *testing.B) {
			path := filepath.Join(b.TempDir(), "input")
			if _, err := family.Save(path, family.Size/4); err != nil {
				b.Fatal(err)
			}
			b.ReportAllocs()
			for b.Loop() {
				certifier, err := loopw.New(loopw.Options{})
				if err != nil {
					b.Fatal(err)
				}
				for report := range certifier.Certify(b.Context(), path) {
					if report.Verdict != loopw.Certified {
						b.Fatal(report.Verdict)
					}
				}
			}
		})
	}
}
