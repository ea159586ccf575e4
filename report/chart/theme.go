package chart

import (
	"slices"
)

// Style is a series' colour together with its dashes or its dots' shape, so that
// colour is never the only difference between two series.
type Style int

// Styles from Main upwards are the colours of the palette, in turn.
const (
	Cloud Style = iota - 3 // one of many faint marks
	Truth                  // a known curve
	Muted                  // a comparison that is not the answer
	Main
)

const fontFamily = "system-ui, -apple-system, 'Segoe UI', Roboto, Helvetica, Arial, sans-serif"

type theme struct {
	surface, ink, muted, axis, grid, warm string
	palette                               []string
}

// The palettes keep the hues of Okabe and Ito's, which the colour-blind can tell
// apart, at a lightness that stands out from each surface.
func themeFor(dark bool) theme {
	if dark {
		return theme{
			surface: "#171b21", ink: "#e8ecf1", muted: "#a3adba", axis: "#566170", grid: "#2a313b", warm: "#e6a730",
			palette: []string{"#62b5f0", "#ff9150", "#35c79c", "#e79ac6", "#e5d252", "#b3a4ff", "#c9d1db"},
		}
	}
	return theme{
		surface: "#ffffff", ink: "#1b2430", muted: "#5b6675", axis: "#aab3bf", grid: "#e9edf1", warm: "#e69f00",
		palette: []string{"#0868ac", "#d0560a", "#008a66", "#b5508c", "#9a7400", "#5b45b8", "#39424e"},
	}
}

// pen is how a shape is painted.
type pen struct {
	color   string
	opacity float64
	width   float64 // of a line, or across a dot
	dashes  []float64
	hollow  bool
}

func (p pen) equal(q pen) bool {
	return p.color == q.color && p.opacity == q.opacity && p.width == q.width && p.hollow == q.hollow &&
		slices.Equal(p.dashes, q.dashes)
}

func (t theme) line(style Style) pen {
	switch style {
	case Cloud:
		return pen{color: t.palette[0], opacity: 0.35, width: 1}
	case Truth:
		return pen{color: t.ink, opacity: 1, width: 2, dashes: []float64{2, 3}}
	case Muted:
		return pen{color: t.muted, opacity: 1, width: 1.75, dashes: []float64{7, 5}}
	case Main:
		return pen{color: t.palette[0], opacity: 1, width: 2.5}
	}
	dashes := [][]float64{nil, {10, 4}, {4, 3}, {12, 3, 2, 3}, {18, 5}, {7, 3, 2, 3, 2, 3}}
	return pen{color: t.palette[int(style)%len(t.palette)], opacity: 1, width: 2, dashes: dashes[int(style)%len(dashes)]}
}

func (t theme) dot(style Style, crowded bool) pen {
	paint := pen{color: t.line(style).color, opacity: 1, width: 8, hollow: style == Muted || style > Main}
	if crowded {
		paint.opacity, paint.width = 0.55, 5
	}
	return paint
}
