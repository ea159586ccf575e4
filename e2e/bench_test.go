//go:build linux

package e2e

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/heapprofiler"
	"github.com/chromedp/cdproto/systeminfo"
	"github.com/chromedp/chromedp"
)

// BenchmarkJob measures whole jobs on the design overlap. Each repeats itself, so
// run it with -benchtime 1x. "./build.sh bench" does, and sets the figures in a table.
func BenchmarkJob(b *testing.B) {
	paper := [][2]string{{"#estimator", "dr"}, {"#outcome-model", "network"}, {"#density", "residual-kde"}}
	b.Run("command-gam", func(b *testing.B) { measureCommand(b, 4000, 5, "--outcome-model=gam") })
	b.Run("command", func(b *testing.B) { measureCommand(b, 4000, 5) })
	b.Run("command-100k", func(b *testing.B) { measureCommand(b, 100_000, 3) })
	b.Run("command-1m", func(b *testing.B) { measureCommand(b, 1_000_000, 1) })
	b.Run("page", func(b *testing.B) { measurePage(b, 4000, 3, nil) })
	b.Run("page-paper", func(b *testing.B) { measurePage(b, 4000, 3, paper) })
	b.Run("page-change", measureChanges)
	b.Run("page-100k", func(b *testing.B) { measurePage(b, 100_000, 1, nil) })
	b.Run("wire", measureWire)
	b.Run("leaks", measureLeaks)
}

func median(xs []float64) float64 { return slices.Sorted(slices.Values(xs))[len(xs)/2] }

// measureCommand times the whole process, from its start to its last byte of JSON.
func measureCommand(b *testing.B, rows int, repeats int, flags ...string) {
	args := append([]string{"estimate", simulated(b, "overlap", rows), "--outcome=y", "--dose=t", "--format=json"}, flags...)
	var times, peaks []float64
	for range repeats {
		command, start := exec.Command(filepath.Join(dist(b), "doseslope"), args...), time.Now()
		if output, err := command.CombinedOutput(); err != nil {
			b.Fatalf("%v: %s", err, output)
		}
		times = append(times, time.Since(start).Seconds())
		peaks = append(peaks, 1024*float64(command.ProcessState.SysUsage().(*syscall.Rusage).Maxrss))
	}
	b.ReportMetric(median(times), "seconds")
	b.ReportMetric(slices.Max(peaks), "peak-bytes")
}

// stopwatch times from the last click or change to the frame after the results are done.
const stopwatch = `
	window.watch = { longest: 0 };
	new PerformanceObserver((tasks) => {
		for (const task of tasks.getEntries()) watch.longest = Math.max(watch.longest, task.duration);
	}).observe({ type: "longtask" });
	for (const type of ["click", "change"]) addEventListener(type, (event) => { watch.start = event.timeStamp }, true);
	new MutationObserver((changes) => {
		if (!changes.some(({ target }) => target.id === "results" && target.dataset.state === "done")) return;
		requestAnimationFrame(() => setTimeout(() => watch.stop?.(performance.now() - watch.start)));
	}).observe(document, { subtree: true, attributeFilter: ["data-state"] });`

// gauged is a fresh tab, with a table read and a question asked.
type gauged struct {
	*tab
	others []int64 // the browser's renderers from before it opened
}

func newGauged(b *testing.B, address, data string, choices [][2]string) gauged {
	g := gauged{others: renderers(b)}
	g.tab = newTab(b)
	g.visit(address)
	g.exec(stopwatch)
	g.upload(data)
	g.ask("y", "t")
	for _, choice := range choices {
		g.choose(choice[0], choice[1])
	}
	return g
}

// seconds is how long the page takes to answer after an action.
func (g gauged) seconds(act func()) float64 {
	g.exec(`watch.elapsed = new Promise((stop) => { watch.stop = stop })`)
	act()
	elapsed := eval[float64](g.tab, "watch.elapsed") / 1000
	g.answered()
	return elapsed
}

func (g gauged) pressRun() float64 { return g.seconds(func() { g.click("#run") }) }

func (g gauged) longestTask() float64 { return eval[float64](g.tab, "watch.longest") / 1000 }

// memory reads VmRSS or VmHWM of the tab's process, which holds its workers too.
func (g gauged) memory(field string) (bytes float64) {
	for _, id := range renderers(g.tb) {
		status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", id)) // a spare process may have ended
		if match := regexp.MustCompile(field + `:\s*(\d+) kB`).FindSubmatch(status); match != nil && !slices.Contains(g.others, id) {
			kB, _ := strconv.ParseFloat(string(match[1]), 64)
			bytes = max(bytes, 1024*kB)
		}
	}
	if bytes == 0 {
		g.tb.Fatal("the tab's process was not found")
	}
	return bytes
}

func renderers(tb testing.TB) (ids []int64) {
	all, err := chromedp.CallBrowser(needBrowser(tb), systeminfo.GetProcessInfo, cdp.Empty{})
	must(tb, err)
	for _, process := range all.ProcessInfo {
		if process.Type == "renderer" {
			ids = append(ids, process.ID)
		}
	}
	return ids
}

// measurePage times the first run in a fresh tab.
func measurePage(b *testing.B, rows int, repeats int, choices [][2]string) {
	data := simulated(b, "overlap", rows)
	var times, peaks, tasks []float64
	for range repeats {
		g := newGauged(b, siteURL(b), data, choices)
		times = append(times, g.pressRun())
		peaks, tasks = append(peaks, g.memory("VmHWM")), append(tasks, g.longestTask())
		must(b, chromedp.Cancel(g.ctx))
	}
	b.ReportMetric(median(times), "seconds")
	b.ReportMetric(slices.Max(peaks), "peak-bytes")
	b.ReportMetric(slices.Max(tasks), "task-seconds")
}

// measureChanges times what needs no new fit: the first five changes of each kind, in each
// of three fresh tabs. Only the kernel estimators have a bandwidth.
func measureChanges(b *testing.B) {
	data, times := simulated(b, "overlap", 4000), map[string][]float64{}
	for range 3 {
		g := newGauged(b, siteURL(b), data, nil)
		g.pressRun()
		measure := func(what string, change func(step float64)) {
			for step := range 5 {
				times[what] = append(times[what], g.seconds(func() { change(float64(step)) }))
			}
		}
		fill := func(field string, x float64) { g.fill(field, fmt.Sprintf("%.2f", x)) }
		measure("level", func(step float64) { fill("#level", 0.9+step/100) })
		measure("contrast", func(step float64) {
			fill("#contrast-from", -1+step/10)
			fill("#contrast-to", 1)
			g.click("#add-contrast")
		})
		g.seconds(func() { g.choose("#estimator", "dr") })
		measure("bandwidth", func(step float64) { fill("#bandwidth", 0.3+step/20) })
		must(b, chromedp.Cancel(g.ctx))
	}
	for what, each := range times {
		b.ReportMetric(median(each), what+"-seconds")
		b.ReportMetric(slices.Max(each), what+"-slowest-seconds")
	}
}

// measureWire counts what the server sends to a fresh profile, up to the first answer.
func measureWire(b *testing.B) {
	server, err := url.Parse(startServer(b, builtByScript(b, "doseslope-server")))
	must(b, err)
	var sent atomic.Int64
	proxy := httputil.NewSingleHostReverseProxy(server)
	proxy.ModifyResponse = func(r *http.Response) error {
		header, err := httputil.DumpResponse(r, false)
		sent.Add(int64(len(header)) + r.ContentLength)
		return err
	}
	meter := httptest.NewServer(proxy)
	defer meter.Close()
	newGauged(b, meter.URL, simulated(b, "overlap", 4000), nil).pressRun()
	b.ReportMetric(float64(sent.Load()), "wire-bytes")
}

// measureLeaks refits fifty times in one tab. A heap takes some runs to reach its size.
func measureLeaks(b *testing.B) {
	g := newGauged(b, siteURL(b), simulated(b, "overlap", 4000), nil)
	for run := 1; run <= 50; run++ {
		g.fill("#seed", strconv.Itoa(run))
		g.pressRun()
		if run == 10 || run == 30 || run == 50 {
			_, err := chromedp.Call(g.ctx, heapprofiler.CollectGarbage, cdp.Empty{})
			must(b, err)
			b.ReportMetric(g.memory("VmRSS"), fmt.Sprint("bytes-at-", run))
			b.ReportMetric(float64(len(g.workers())), fmt.Sprint("workers-at-", run))
		}
	}
}
