package e2e

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/heapprofiler"
	"github.com/chromedp/cdproto/memory"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// openWith opens a small sample of a design, with its question asked but not run.
func openWith(t *testing.T, design string) (p *tab, path string) {
	t.Helper()
	p, path = openPage(t), simulated(t, design, 600)
	p.upload(path)
	p.ask("y", "t")
	return p, path
}

// watchProgress notes each step that the page shows from now on, and each share done.
func (p *tab) watchProgress() {
	p.tb.Helper()
	p.exec(`window.seen = { steps: new Set(), shares: [] };
		window.watcher?.disconnect();
		window.watcher = new MutationObserver(() => {
			if (!document.querySelector("#step")) return;
			seen.steps.add(document.querySelector("#step").textContent);
			seen.shares.push(document.querySelector("#progress").value);
		});
		watcher.observe(document.body, { subtree: true, childList: true, characterData: true, attributes: true })`)
}

func (p *tab) sawFitting() bool {
	p.tb.Helper()
	return eval[bool](p, `[...seen.steps].some((step) => step.startsWith("Fitting"))`)
}

// watchedWorkers keeps every worker in started. While holding is set, the page hears their progress but not their answers.
const watchedWorkers = `window.started = [];
	window.Worker = class extends Worker {
		constructor(...a) {
			super(...a);
			started.push(this);
			this.addEventListener("message", (event) => {
				if (window.holding && !("done" in event.data || "failed" in event.data)) event.stopImmediatePropagation();
			});
		}
	}`

// startEndlessRun returns once the folds are under way. It needs watchedWorkers.
func (p *tab) startEndlessRun() {
	p.tb.Helper()
	p.choose("#outcome-model", "network")
	p.fill("#folds", "20")
	p.exec("window.holding = true")
	p.click("#run")
	p.waitUntil(`document.querySelector("#progress")?.value > 0.05`)
}

func (p *tab) askQuickly() {
	p.tb.Helper()
	p.choose("#outcome-model", "linear")
	p.fill("#folds", "2")
}

func TestAnUploadRunsAndAgreesWithTheCommand(t *testing.T) {
	p, path := openWith(t, "overlap")
	if state := p.settled(); state != "empty" {
		t.Errorf("before Run the results are %s", state)
	}
	p.watchProgress()
	p.run()

	expectAgreement(t, p.result(), estimate(t, path, "--outcome=y", "--dose=t"))
	p.expectText("#verdict", "“y”", "rises", "“t”")
	if charts := p.count("#curves [data-chart] svg"); charts != 2 {
		t.Errorf("there are %d charts, want 2", charts)
	}
	shares := eval[[]float64](p, "seen.shares")
	if !slices.IsSorted(shares) || len(slices.Compact(shares)) < 4 || !p.sawFitting() {
		t.Errorf("progress should rise through the fit, but went %v", shares)
	}
	expectOnlyGETs(t, p.requested(), siteFiles(t, siteURL(t))...)
}

func TestAPanelWithHolesIsImputedWithProgressAndAgreesWithTheCommand(t *testing.T) {
	const outcome, dose = "sales ($000)", "advertising ($000)"
	p, path := openPage(t), simulated(t, "shops", 600)
	p.upload(path)
	p.ask(outcome, dose)
	p.watchProgress()
	p.run()
	r := p.result()
	expectAgreement(t, r, estimate(t, path, "--outcome", outcome, "--dose", dose))

	steps, shares := eval[string](p, "[...seen.steps].join()"), eval[[]float64](p, "seen.shares")
	last := fmt.Sprintf("%d of %[1]d", r.Missing.Imputations)
	if r.Missing.Imputations < 2 || !strings.Contains(steps, last) || !slices.IsSorted(shares) {
		t.Errorf("progress should count to %s and never go back, but went %s at %v", last, steps, shares)
	}
	p.expectText("#rows-found", "a panel of shop by year")
	p.openCheck("missing")
	p.expectText("#chart-missing", "local income")
}

func TestCancelAndADeadWorkerKeepTheDataTheChoicesAndTheOldAnswer(t *testing.T) {
	p := newTab(t)
	p.beforeLoad(watchedWorkers)
	p.visit(siteURL(t))
	p.upload(simulated(t, "overlap", 1000))
	p.ask("y", "t")

	p.startEndlessRun()
	p.click("#cancel")
	if state := p.settled(); state != "empty" {
		t.Fatalf("after Cancel the results are %s", state)
	}
	p.exec("holding = false")
	p.askQuickly()
	p.run()
	first := p.result()

	p.startEndlessRun()
	p.waitUntil(`getComputedStyle(document.querySelector("#answer")).opacity < 0.5`)
	p.exec(`started.at(-1).postMessage({ id: "not a number" })`) // its Go program panics
	if state := p.settled(); state != "failed" {
		t.Fatalf("after a worker died the results are %s", state)
	}
	p.expectText("#failure", "worker stopped")
	if p.value("#dose") != "t" || p.value("#folds") != "20" || p.count("#curves [data-chart] svg") != 2 {
		t.Error("the choices and the old answer should have stayed")
	}

	p.exec("holding = false")
	p.askQuickly()
	p.run()
	if again := p.result(); !slices.Equal(again.Theta.Estimate, first.Theta.Estimate) {
		t.Error("new workers gave another answer")
	}
}

func TestAProblemWithTheDataIsAMessageAndLosesNothing(t *testing.T) {
	p := openPage(t)
	p.click("#run")
	p.expectText("#remark", "Open a file")
	p.upload(simulated(t, "fertiliser", 400))
	p.ask("yield (t/ha)", "irrigated")
	p.click("#run")
	if state := p.settled(); state != "failed" {
		t.Fatalf("with a dose of two values the results are %s", state)
	}
	p.expectText("#failure", "irrigated", "continuous")

	p.upload(writeFile(t, "paper.csv", "%PDF-1.7\n\x00\x01\x02"))
	p.expectText("#read-failure", "paper.csv", "PDF", "“fertiliser.csv” is still open")
	p.click("#dismiss")
	p.choose("#dose", "nitrogen (kg/ha)")
	p.run()
	if rows := p.result().Rows.Used; rows != 400 {
		t.Errorf("%d rows were used, want the first file's 400", rows)
	}
}

func TestANewLevelBandwidthContrastReferenceOrNameNeedsNoRefit(t *testing.T) {
	p, _ := openWith(t, "wave")
	p.run()
	p.watchProgress()
	p.choose("#chart-estimator", "dr")
	p.fill("#chart-bandwidth", "0.4")
	p.fill("#level", "0.8")
	p.fill("#contrast-from", "-0.5")
	p.fill("#contrast-to", "0.5")
	p.click("#add-contrast")
	p.answered()
	p.fill("#chart-reference", "0.5")
	p.click("#rename-axes")
	p.typeIn("#axis-dose", "Sleep (hours)"+kb.Enter)
	p.answered()
	p.expectText("#relative", "Against “Sleep” at 0.5 hours")
	p.expectText("#chart-curve", "Sleep (hours)")

	r := p.result()
	if s := r.Settings; s.Estimator != "dr" || s.Bandwidth != 0.4 || len(r.Contrasts) != 1 || p.value("#bandwidth") != "0.4" {
		t.Fatalf("the answer has the settings %+v", s)
	}
	if z := (r.M.Upper[50] - r.M.Estimate[50]) / r.M.SE[50]; math.Abs(z-1.2816) > 0.01 {
		t.Errorf("an 80%% interval reaches %v standard errors", z)
	}
	if p.sawFitting() {
		t.Error("the models were fitted again")
	}

	p.fill("#seed", "2")
	p.expectText("#stale", "question has changed")
	p.click("#update")
	p.answered()
	if !p.sawFitting() || p.count("#stale") != 0 {
		t.Error("a new seed should be fitted anew, when asked")
	}
}

func TestAWorkerThatHasFittedFoldsIsReplaced(t *testing.T) {
	p := newTab(t)
	p.beforeLoad(watchedWorkers)
	p.visit(siteURL(t))
	p.upload(simulated(t, "wave", 300))
	p.ask("y", "t")
	pool := eval[int](p, "started.length")
	p.exec(`window.ended = 0;
		for (const worker of started) {
			const end = worker.terminate.bind(worker);
			worker.terminate = () => { ended++; end() };
		}`)
	for run := 1; run <= 2; run++ { // a successor retires only if it was given folds
		p.fill("#seed", strconv.Itoa(run))
		p.run()
		p.waitUntil("started.length === %s", pool+run*(pool-1))
	}
	if ended := eval[int](p, "ended"); ended != pool-1 {
		t.Errorf("%d of the first %d workers were ended, want all but the table's", ended, pool)
	}
}

func TestThirtyRunsLeaveNoWorkersNodesOrMemoryBehind(t *testing.T) {
	p := newTab(t)
	p.beforeLoad(`const instantiate = WebAssembly.instantiate;
		WebAssembly.instantiate = async (...a) => { const made = await instantiate(...a); window.heap = made.exports.mem; return made }`)
	p.visit(siteURL(t))
	p.upload(simulated(t, "wave", 200))
	p.ask("y", "t")
	p.askQuickly()
	runs := func(count int) (workers int, page memory.GetDOMCountersResult, heap float64) {
		p.exec(`const seed = document.querySelector("#seed"), results = document.querySelector("#results");
			for (let run = 0; run < %s; run++) {
				seed.value = Number(seed.value) + 1;
				seed.dispatchEvent(new Event("change"));
				document.querySelector("#run").click();
				if (run === 5) {
					document.querySelector("#cancel").click();
					document.querySelector("#run").click();
				}
				while (results.dataset.state === "running") await new Promise((next) => setTimeout(next));
				for (const id of ["#show-data", "#show-answer"]) if (run === 7) document.querySelector(id).click();
			}`, count)
		p.answered()
		_, err := chromedp.Call(p.ctx, heapprofiler.CollectGarbage, cdp.Empty{})
		must(t, err)
		page, err = chromedp.Call(p.ctx, memory.GetDOMCounters, cdp.Empty{})
		must(t, err)
		return len(p.workers()), page, eval[float64](p, "heap.buffer.byteLength")
	}
	workers, page, heap := runs(10)
	workersAfter, pageAfter, heapAfter := runs(20)
	if workersAfter == 0 || workersAfter > workers {
		t.Errorf("%d workers became %d", workers, workersAfter)
	}
	if pageAfter.JsEventListeners > page.JsEventListeners+30 || pageAfter.Nodes > 2*page.Nodes || heapAfter > 1.5*heap {
		t.Errorf("%+v and %v bytes became %+v and %v", page, heap, pageAfter, heapAfter)
	}
}

func TestAnOldBrowserGetsAPlainMessage(t *testing.T) {
	p := newTab(t)
	p.beforeLoad("delete window.WebAssembly")
	p.do(chromedp.Navigate(siteURL(t)))
	if shown := eval[string](p, "document.body.innerText"); !strings.HasPrefix(shown, "This browser cannot run Doseslope") || strings.Contains(shown, "Outcome") {
		t.Errorf("the page shows %q", shown)
	}
}
