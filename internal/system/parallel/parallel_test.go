package parallel

import (
	"context"
	"iter"
	"slices"
	"sync"
	"testing"
)

func upTo(n int) []int {
	numbers := make([]int, n)
	for i := range numbers {
		numbers[i] = i
	}
	return numbers
}

func TestMapKeepsTheOrder(t *testing.T) {
	items := upTo(3 * lead)
	var overtaken sync.WaitGroup
	overtaken.Add(1)
	got := slices.Collect(Map(t.Context(), 2, items, func(_ context.Context, n int) int {
		switch n {
		case 0:
			overtaken.Wait()
		case lead:
			overtaken.Done()
		}
		return n
	}))
	if !slices.Equal(got, items) {
		t.Errorf("got %v", got)
	}
}

func TestLeavingMapCancelsItsWork(t *testing.T) {
	started, stopped := make(chan bool), make(chan bool)
	for range Map(t.Context(), 2, upTo(2), func(ctx context.Context, n int) int {
		if n == 1 {
			close(started)
			<-ctx.Done()
			close(stopped)
		}
		return n
	}) {
		<-started
		break
	}
	<-stopped
}

func TestPipe(t *testing.T) {
	for _, wanted := range []int{1, 3 * lead} {
		var got []int
		Pipe(func(send func(int)) {
			for n := range 3 * lead {
				send(n)
			}
		}, func(items iter.Seq[int]) {
			for n := range items {
				if got = append(got, n); len(got) == wanted {
					return
				}
			}
		})
		if !slices.Equal(got, upTo(wanted)) {
			t.Errorf("wanted %d items, got %v", wanted, got)
		}
	}
}
