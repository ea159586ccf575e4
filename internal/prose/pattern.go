package prose

import (
	"regexp"
	"sync"
)

// Pattern is a regular expression that is compiled when it is first wanted. Most files need few of
// them, and the page would otherwise compile them all in each of its workers.
func Pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}
