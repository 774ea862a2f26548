package parallel

import "iter"

// Pipe runs produce here and consume beside it, and returns when both have.
// Consume may stop early, and must not panic.
func Pipe[Item any](produce func(send func(Item)), consume func(iter.Seq[Item])) {
	items, done := make(chan Item, lead), make(chan struct{})
	go func() {
		defer close(done)
		consume(func(yield func(Item) bool) {
			for item := range items {
				if !yield(item) {
					return
				}
			}
		})
	}()
	defer func() {
		close(items)
		<-done
	}()
	produce(func(item Item) {
		select {
		case items <- item:
		case <-done:
		}
	})
}
