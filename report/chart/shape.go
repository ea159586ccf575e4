package chart

import (
	"slices"
)

type point struct{ x, y float64 }

type shapeKind int

const (
	stroke shapeKind = iota
	fill
	dots
	caption
)

// shape is something to draw, in the data's coordinates.
type shape struct {
	kind  shapeKind
	pen   pen
	paths [][]point
	text  string // of a caption, set above its one point
	key   string // its entry in the key, if it has one
}

// shapes lists what to draw, from the back to the front.
func (c *Chart) shapes(f frame, t theme) []shape {
	var all []shape
	for _, span := range c.Spans {
		all = join(all, span.shape(f, t))
	}
	if c.Histogram != nil {
		all = append(all, c.Histogram.shape(f, t))
	}
	if c.Cells != nil {
		all = append(all, c.Cells.shapes(t)...)
	}
	for _, contour := range c.Contours {
		all = join(all, contour.shape(t))
	}
	for _, s := range slices.Backward(c.Series) {
		all = append(all, c.ribbons(s, t)...)
	}
	for _, rule := range c.Rules {
		all = append(all, rule.shape(f, t))
	}
	for _, mark := range c.Marks {
		all = join(all, mark.shape(t))
	}
	for _, s := range slices.Backward(c.Series) {
		all = append(all, c.trace(s, t)...)
	}
	for _, step := range c.Steps {
		all = append(all, step.shapes(t)...)
	}
	for _, label := range c.Labels {
		all = append(all, label.shape(t))
	}
	return slices.DeleteFunc(all, func(s shape) bool { return len(s.paths) == 0 })
}

// join appends a shape, as part of the last if they are drawn alike: ECharts' time goes by
// the shape. It is not for shapes that cross, which within one shape do not darken each other.
func join(all []shape, s shape) []shape {
	if last := len(all) - 1; last >= 0 && s.key == all[last].key && s.kind == all[last].kind && s.pen.equal(all[last].pen) {
		all[last].paths = append(all[last].paths, s.paths...)
		return all
	}
	return append(all, s)
}

func box(x0, y0, x1, y1 float64) []point { return []point{{x0, y0}, {x0, y1}, {x1, y1}, {x1, y0}} }
