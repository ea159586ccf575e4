package nuisance

import (
	"context"

	"github.com/doseslope/doseslope/internal/nuisance/gam"
	"github.com/doseslope/doseslope/internal/slice"
	"github.com/doseslope/doseslope/internal/spline"
	"github.com/doseslope/doseslope/internal/vec"
)

// outcomeModel is a fold's fit of μ(t,s).
type outcomeModel struct{ learner }

// fitOutcome tries the terms of the dose's model from the start, since a term that
// predicts the dose is a confounder if it predicts the outcome at all.
func (j *job) fitOutcome(ctx context.Context, ofDose *gam.Model) (outcomeModel, error) {
	y := slice.Pick(j.data.Y, j.rows)
	var m outcomeModel
	var err error
	switch j.spec.Outcome {
	case "linear":
		m.splines = gam.FitLinear(j.frame, y)
	case "network":
		targets := vec.Matrix{Rows: len(y), Cols: 1, RowStep: 1, ColStep: 1, Data: y}
		m.networkGain, m.networkDose = 1, true
		m.network, _, _, err = j.train(ctx, lesson{
			purpose: learningOutcome, hidden: paperLayers, withDose: true, targets: targets, schedule: fullSchedule(j.stage(0.4, 0.8)),
		})
	default:
		options := gam.Options{Dose: gam.InteractingDose, Like: ofDose}
		if j.spec.Additive {
			options.Dose = gam.AdditiveDose
		}
		j.progress(0.5)
		var residual []float32
		m.splines, residual = gam.Fit(j.frame, y, options)
		if j.spec.Outcome == "auto" {
			m.networkDose = !j.spec.Additive
			err = j.boost(ctx, &m.learner, residual, learningOutcome, j.stage(0.7, 0.8))
		}
	}
	return m, err
}

// predict appends the profiles of some of the fold's rows.
func (m outcomeModel) predict(j *job, frame *gam.Frame, rows []int, f *fold) {
	profiles := vec.NewMatrix(len(rows), 2*len(f.knots))
	if m.splines != nil {
		profiles = m.splines.Profiles(frame, f.knots)
	}
	if m.splines != nil && m.network != nil {
		for k, i := range rows {
			mean, _ := hermiteAt(f.knots, float64(j.data.T[i])).of(profiles.Row(k))
			f.withoutNetwork = append(f.withoutNetwork, float32(mean))
		}
	}
	switch {
	case m.network == nil:
	case m.networkDose:
		vec.AddScaled(profiles.Data, m.networkGain, m.network.Profiles(j.inputs(rows, true), f.knots).Data)
	default:
		for k, shift := range m.network.Predict(j.inputs(rows, false)).Data {
			for knot := range f.knots {
				profiles.Row(k)[knot] += m.networkGain * shift
			}
		}
	}
	f.profiles = append(f.profiles, profiles.Data...)
}

// profiles is the cross-fitted outcome model. Between knots, a row's μ(t,Sᵢ) is the cubic
// that has the learner's value and exact slope at both. That is the learner itself for
// the splines, and very near it for a network. β is the cubic's own derivative.
type profiles struct {
	knots []float64
	row   func(row int) []float32
	own   []float64
}

// Own implements core.Outcome.
func (p *profiles) Own(row int) float64 { return p.own[row] }

// Along implements core.Outcome.
func (p *profiles) Along(doses []float64) func(row int, mean, slope []float64) {
	places := make([]hermite, len(doses))
	for j, t := range doses {
		places[j] = hermiteAt(p.knots, t)
	}
	cubics := make([][4]float64, len(p.knots)-1)
	return func(row int, mean, slope []float64) {
		profile := p.row(row)
		for k := range cubics {
			cubics[k] = cubic(profile, k, p.knots[k+1]-p.knots[k])
		}
		for j, at := range places {
			mean[j], slope[j] = at.on(&cubics[at.piece])
		}
	}
}

// hermite is a dose's place among the knots.
type hermite struct {
	piece          int
	offset, length float64
}

func hermiteAt(knots []float64, t float64) hermite {
	k := spline.Piece(knots, t)
	return hermite{piece: k, offset: t - knots[k], length: knots[k+1] - knots[k]}
}

// cubic gives one piece of a profile as the coefficients of 1, x, x² and x³, where x is
// the distance from the piece's first knot.
func cubic(profile []float32, piece int, length float64) [4]float64 {
	slopes, perUnit := profile[len(profile)/2:], 1/length
	start, left, right := float64(profile[piece]), float64(slopes[piece]), float64(slopes[piece+1])
	chord := (float64(profile[piece+1]) - start) * perUnit
	return [4]float64{start, left, (3*chord - 2*left - right) * perUnit, (left + right - 2*chord) * perUnit * perUnit}
}

func (h hermite) on(c *[4]float64) (value, slope float64) {
	x := h.offset
	return c[0] + x*(c[1]+x*(c[2]+x*c[3])), c[1] + x*(2*c[2]+3*x*c[3])
}

func (h hermite) of(profile []float32) (value, slope float64) {
	c := cubic(profile, h.piece, h.length)
	return h.on(&c)
}
