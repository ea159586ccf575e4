package nuisance

import (
	"context"
	"fmt"
	"slices"

	"github.com/doseslope/doseslope/internal/rowset"
	"github.com/doseslope/doseslope/internal/vec"
	"github.com/doseslope/doseslope/nuisance/internal/gam"
)

// fold is what one fold's models say of its own rows, in their order.
type fold struct {
	// knots are doses. profiles has, for each row, μ at every knot and then β at every knot.
	knots    []float64
	profiles []float32
	// withoutNetwork is μ(Tᵢ,Sᵢ) from the splines alone, if a network was added to them.
	withoutNetwork       []float32
	curves, interactions int  // in the outcome's splines
	boosted              bool // a network was added to the splines of the outcome or of the dose

	doses [2]doseFold // on each scale
	// dosePredictors are the covariates that matter in the model of the dose.
	dosePredictors []int
	rks            []float32 // for each row, its density at every node
}

// foldFitter is a fold being fitted.
type foldFitter struct {
	*Plan
	index    int
	rows     []int // the training rows
	frame    *gam.Frame
	progress func(done float64)
}

// stage returns a progress function for the part of the fit between two shares.
func (ff *foldFitter) stage(from, to float64) func(done float64) {
	ff.progress(from)
	return func(done float64) { ff.progress(from + done*(to-from)) }
}

// fit fits one fold, and tells progress the share that is done. Several may run at once, each in
// a room of its own.
func (p *Plan) fit(ctx context.Context, room *gam.Room, index int, progress func(done float64)) (*fold, error) {
	if index < 0 || index >= p.spec.Folds {
		return nil, fmt.Errorf("there is no fold %d among %d", index, p.spec.Folds)
	}
	p.prepareVariables()
	ff := &foldFitter{Plan: p, index: index, rows: p.training(index), progress: progress}
	ff.frame = gam.NewFrame(room, p.variables, ff.rows, p.data.Weight, p.data.Cluster)
	defer room.Vacate()
	ff.frame.Absorb(p.data.Effects)

	dose, err := ff.fitDose(ctx)
	if err != nil {
		return nil, err
	}
	outcome, err := ff.fitOutcome(ctx, dose[rawScale].mean.splines)
	if err != nil {
		return nil, err
	}
	rks, err := ff.fitRKS(ctx)
	if err != nil {
		return nil, err
	}

	own := p.heldOut(index)
	f := &fold{knots: p.variables[len(p.variables)-1].Knots()}
	f.profiles = make([]float32, 0, 2*len(f.knots)*len(own))
	f.dosePredictors = rowset.Pick(p.usedIndex, dose[rawScale].mean.splines.Predictors(ff.frame))
	if outcome.splines != nil {
		f.curves, f.interactions = outcome.splines.Size()
	}
	f.boosted = outcome.splines != nil && outcome.network != nil
	for scale, model := range dose {
		f.doses[scale], f.boosted = model.fold, f.boosted || model.mean.network != nil
	}
	const chunk = 4096 // rows predicted at once
	for rows := range slices.Chunk(own, chunk) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		frame := ff.frame.At(rows)
		outcome.predict(ff, frame, rows, f)
		for scale, model := range dose {
			model.predict(ff, frame, rows, &f.doses[scale])
		}
		if rks != nil {
			f.rks = append(f.rks, rks.Predict(ff.inputs(rows, false)).Data...)
		}
	}
	progress(1)
	return f, nil
}

// maxInput winsorises the covariates, in standard deviations. Beyond it a network would only extrapolate.
const maxInput = 5

// inputs lays out the rows' covariates, and then perhaps their dose, for a network.
func (p *Plan) inputs(rows []int, withDose bool) vec.Matrix {
	width := len(p.used)
	if withDose {
		width++
	}
	inputs := vec.NewMatrix(len(rows), width)
	for k, i := range rows {
		row := inputs.Row(k)
		for j := range p.used {
			x := p.used[j].At(i)
			if x > maxInput || x < -maxInput { // seldom, and min and max are slow
				x = min(max(x, -maxInput), maxInput)
			}
			row[j] = x
		}
		if withDose {
			row[width-1] = p.data.T[i]
		}
	}
	return inputs
}
