package results

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/loopw/loopw/internal/input/shard"
)

// Merge reads the results of all the shards of one campaign and joins them.
// One whole run counts as its own only shard.
func Merge(paths []string) (*Results, error) {
	if len(paths) == 0 {
		return nil, errors.New("there are no results to merge")
	}
	var merged *Results
	var count int
	holder, texts := map[int]string{}, texts{}
	for _, path := range paths {
		part, which, err := loadShard(path)
		if err != nil {
			return nil, err
		}
		if merged == nil {
			first := *part
			merged, count = &first, which.Count
			merged.Shard, merged.Machines, merged.Files = "", nil, []File{}
		}
		switch difference := merged.difference(part); {
		case which.Count != count:
			return nil, fmt.Errorf("%s is one of %d shards, but %s is one of %d", path, which.Count, paths[0], count)
		case difference != "":
			return nil, fmt.Errorf("%s and %s are not of one campaign: they differ in %s", paths[0], path, difference)
		case holder[which.Index] != "":
			return nil, fmt.Errorf("shard %s is repeated: in %s and in %s", which, holder[which.Index], path)
		}
		if err := texts.add(part, path); err != nil {
			return nil, err
		}
		holder[which.Index] = path
		merged.absorb(part)
	}
	for index := 1; index <= count; index++ {
		if holder[index] == "" {
			return nil, fmt.Errorf("shard %d/%d is missing: %d of the %d are given", index, count, len(holder), count)
		}
	}
	slices.SortFunc(merged.Files, func(a, b File) int { return a.Order - b.Order })
	// Every shard reports a path that leads to no file.
	merged.Files = slices.CompactFunc(merged.Files, func(a, b File) bool { return a.Order == b.Order && a.Unreadable && b.Unreadable })
	return merged, nil
}

// texts has the digest of each source file, and the results that first had it.
type texts map[string]struct{ digest, results string }

// add fails if a file that several shards read, such as one that is imported, changed between them.
func (t texts) add(part *Results, path string) error {
	for _, file := range part.Files {
		for _, source := range slices.Sorted(maps.Keys(file.Sources)) {
			first, read := t[source]
			if !read {
				first.digest, first.results = file.Sources[source], path
				t[source] = first
			} else if first.digest != file.Sources[source] && first.results != path {
				return fmt.Errorf("%s and %s are not of one campaign: %s changed between them", first.results, path, source)
			}
		}
	}
	return nil
}

func loadShard(path string) (*Results, shard.Shard, error) {
	which := shard.Shard{Index: 1, Count: 1}
	part, err := Load(path)
	if err != nil {
		return nil, which, err
	}
	if !part.Complete {
		return nil, which, fmt.Errorf("%s is of a run that was interrupted: finish it with --resume", path)
	}
	if part.Shard != "" {
		if err := which.Set(part.Shard); err != nil {
			return nil, which, fmt.Errorf("%s: %w", path, err)
		}
	}
	return part, which, nil
}

// difference names a setting in which two results differ, if there is one.
func (r *Results) difference(other *Results) string {
	switch {
	case r.Campaign != other.Campaign:
		return "the files that were shared out"
	case !slices.EqualFunc(r.Solvers, other.Solvers, func(a, b Solver) bool { return a.Name == b.Name && a.Version == b.Version }):
		return "their solvers or the solvers' versions"
	case r.TimeoutSeconds != other.TimeoutSeconds:
		return "--timeout"
	case r.Repeat != other.Repeat:
		return "--repeat"
	}
	return ""
}

func (r *Results) absorb(part *Results) {
	r.Files, r.Jobs = append(r.Files, part.Files...), max(r.Jobs, part.Jobs)
	for _, machine := range part.Machines {
		if !slices.Contains(r.Machines, machine) {
			r.Machines = append(r.Machines, machine)
		}
	}
}
