package shard

import (
	"fmt"
	"path/filepath"
	"testing"
)

func TestEachFileIsInOneShardHoweverItIsWritten(t *testing.T) {
	sizes := make([]int, 4)
	for i := range 1000 {
		path := fmt.Sprintf("course/%d/main.loop", i)
		absolute, _ := filepath.Abs(path)
		holders := 0
		for index := range sizes {
			s := Shard{index + 1, len(sizes)}
			if s.Holds(path) != s.Holds("./"+path) || s.Holds(path) != s.Holds(absolute) {
				t.Fatalf("the spelling of %s changes its shard", path)
			}
			if s.Holds(path) {
				holders++
				sizes[index]++
			}
		}
		if holders != 1 || !(Shard{}).Holds(path) {
			t.Fatalf("%s is in %d shards", path, holders)
		}
	}
	// Shards that ran under different releases must still fit together.
	if got := fmt.Sprint(sizes); got != "[250 257 249 244]" {
		t.Errorf("the shards have the sizes %s", got)
	}
}

func TestSet(t *testing.T) {
	var s Shard
	if err := s.Set("2/4"); err != nil || s.String() != "2/4" {
		t.Errorf("2/4 reads as %v, %v", s, err)
	}
	for _, text := range []string{"", "2", "0/4", "5/4", "1/0", "-1/-1", "a/b", "1/2/3"} {
		if s.Set(text) == nil {
			t.Errorf("%q is accepted", text)
		}
	}
}
