package e2e

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
)

// categories writes a small file whose covariates make 99 indicators each.
func categories(tb testing.TB, rows, columns int) string {
	tb.Helper()
	var text strings.Builder
	random := rand.New(rand.NewPCG(1, 2))
	text.WriteString("y,t")
	for j := range columns {
		fmt.Fprint(&text, ",region ", j)
	}
	for i := range rows {
		fmt.Fprintf(&text, "\n%d,%d", i*i%97, i%89)
		for range columns {
			fmt.Fprintf(&text, ",r%d", random.IntN(100))
		}
	}
	return writeFile(tb, "regions.csv", text.String())
}

func TestASmallDeviceRefusesWhatItHasNoMemoryFor(t *testing.T) {
	p := newTab(t)
	p.beforeLoad(`Object.defineProperty(navigator, "deviceMemory", { value: 0.5 })`)
	p.visit(siteURL(t))
	p.upload(categories(t, 125_001, 0))
	p.expectText("#read-failure", "125,000 rows", "doseslope estimate")

	p.upload(categories(t, 60_000, 4))
	p.ask("y", "t")
	p.click("#run")
	if state := p.settled(); state != "failed" {
		t.Fatalf("60,000 rows of 396 indicators should not fit, but the results are %s", state)
	}
	p.expectText("#failure", "need more memory", "doseslope estimate")
}

func TestAWorkerThatRunsOutOfMemorySaysSoAndThePageGoesOn(t *testing.T) {
	const megabytes, pagesInEach = 64, 16
	capped := chromedp.Flag("js-flags", fmt.Sprint("--wasm-max-mem-pages=", megabytes*pagesInEach))
	ctx, stop, err := startChromium(needChromium(t), capped)
	defer stop()
	must(t, err)
	p := &tab{tb: t, ctx: ctx}
	p.resize(1440, 900)
	p.visit(siteURL(t))

	p.upload(writeFile(t, "long.csv", "y,t\n"+strings.Repeat("1.25,2.75\n", megabytes<<20/10)))
	p.expectText("#read-failure", "ran out of memory", "doseslope estimate")

	p.upload(categories(t, 250_000, 1))
	p.ask("y", "t")
	p.click("#run")
	p.settled()
	p.expectText("#failure", "ran out of memory", "doseslope estimate")

	p.upload(categories(t, 50_000, 2)) // as numbers, its indicators alone would take 40 MB, and their test as much again
	p.ask("y", "t")
	p.run()
}
