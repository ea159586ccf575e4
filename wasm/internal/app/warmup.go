//go:build js

package app

import (
	"context"
	"encoding/json"

	"github.com/doseslope/doseslope/analysis"
	plot "github.com/doseslope/doseslope/report/chart"
	"github.com/doseslope/doseslope/wasm/internal/protocol"
	"github.com/doseslope/doseslope/wasm/internal/ui"
	"github.com/doseslope/doseslope/wasm/internal/view"
	"github.com/doseslope/doseslope/wasm/internal/worker"
)

// warmUpFrames is how many frames a browser takes to reach its full speed.
const warmUpFrames = 12

// warmUp answers a small question that nobody asked, and draws the answer where nobody
// sees it. A browser compiles code when it first runs, and well only once it has run a
// while. This way that happens while the user is still choosing a file.
func (a *app) warmUp(helper *worker.Client) {
	// ECharts' first drawing is by far its slowest, so it comes in two steps, before the processors are busy.
	line := []float64{0, 1}
	ribbon := plot.Series{X: line, Y: line, Lower: line, Upper: line, Ribbons: plot.IntervalOnly}
	for _, c := range []plot.Chart{
		{},
		{Zoom: plot.ZoomWithSlider, Series: []plot.Series{ribbon}},
	} {
		nextTask()
		option := c.Option(false)
		nextTask()
		drawOffscreen(option)
	}

	data, err := helper.Do(context.Background(), worker.Call{Op: protocol.OpWarmUp, Arg: "spline"})
	if err != nil {
		return // the first real answer is only slower for it
	}
	text := worker.FromJS(data)
	frame := func() []view.Chart {
		var result analysis.Result
		if !a.idleTurn() || json.Unmarshal(text, &result) != nil {
			return nil
		}
		return ui.WarmUp(a, &result, nextTask)
	}
	// The charts are drawn only once: more of ECharts' garbage would have the browser set aside 20 MB for good.
	for _, c := range frame() {
		if a.idleTurn() {
			drawOffscreen(c.Option)
		}
	}
	// The rest is worth less, and would hold up a user who has chosen a file already.
	for range warmUpFrames - 1 {
		if !document.Call("querySelector", "#workspace[data-empty]").Truthy() {
			return
		}
		frame()
	}
	helper.Send(worker.Call{Op: protocol.OpWarmUp, Arg: "dr"}) // it stands for all the kernel estimators
}

// idleTurn waits for a task of its own, and reports whether the page still has nothing to show.
func (a *app) idleTurn() bool {
	nextTask()
	return len(a.charts) == 0 && !document.Call("querySelector", "#results[data-state=running]").Truthy()
}

func drawOffscreen(option []byte) {
	instance := glue.Get("echarts").Call("init", document.Call("createElement", "div"), nil,
		map[string]any{"renderer": "svg", "width": 500, "height": 300})
	instance.Call("setOption", window.Get("JSON").Call("parse", string(option)))
	instance.Call("dispose")
}
