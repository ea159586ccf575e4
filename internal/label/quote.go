package label

import "github.com/doseslope/doseslope/internal/plain"

const (
	longestQuote = 80
	longestList  = 12
)

// Shorten cuts text that is too long for a message.
func Shorten(text string) string { return plain.Shorten(text, longestQuote) }

// Quote sets text apart in a message, shortened if need be.
func Quote(text string) string { return plain.Quote(Shorten(text)) }

// List joins items for a sentence, and counts those that would make it too long.
func List(items []string) string {
	if len(items) > longestList {
		items = append(items[:longestList-1:longestList-1], plain.Count(len(items)-longestList+1)+" more")
	}
	return plain.List(items)
}

// QuoteAll lists names, each of them quoted.
func QuoteAll(names []string) string {
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = Quote(name)
	}
	return List(quoted)
}
