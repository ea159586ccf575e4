// Package nuisance fits the outcome model μ(t,s) and the density model p(t|s) by
// cross-fitting (Chernozhukov et al. 2018): each row's values come from models that never saw it.
//
// A Plan is split into folds. Each is a self-contained task with its own seed, so the
// result is the same wherever, and in whatever order, the folds are run. A fold returns
// numbers for its rows and no model, and those serve any grid, bandwidth or estimator.
//
// It is exported only for package analysis and the page's workers, and is not part of the
// public API.
package nuisance

import (
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/doseslope/doseslope/internal/glm"
	"github.com/doseslope/doseslope/internal/lsq"
	"github.com/doseslope/doseslope/internal/rowset"
	"github.com/doseslope/doseslope/nuisance/internal/gam"
)

// Data is a sample whose outcome, dose and covariates all have mean 0 and variance 1.
type Data struct {
	Y, T       []float32
	Covariates []lsq.Column
	Weight     []float64 // sampling weights with mean 1; nil if they are equal
	Cluster    []int     // 0, 1, 2, … with none unused; nil if rows are independent
	// Effects has each row's level of the units and of any other factor whose effects are
	// absorbed. The models are then fitted to what the effects leave.
	Effects [][]int
	Family  glm.Family
	// GroupedDose says that the dose is set for whole groups of rows.
	GroupedDose bool
}

// Spec says what to fit.
type Spec struct {
	Outcome  string // auto, gam, network or linear
	Additive bool   // keep the dose from interacting in gam and auto
	RKS      bool   // also fit the density rks; the other densities are always available
	Folds    int    // 1 means that every model sees every row
	Seed     uint64
	Repeat   int // from 0. Each has its own split, and its own imputation
	// NoBoost keeps auto from trying a network, for repeats of a fit in which none helped.
	NoBoost bool
}

// Plan is data, what to fit to them, and how they are split into folds.
type Plan struct {
	data   Data
	spec   Spec
	foldOf []int // each row

	prepare   sync.Once
	variables []*gam.Variable // the covariates that the learners use, then the dose
	used      []lsq.Column    // those covariates' values
	usedIndex []int           // and their indices among all the covariates

	dither   sync.Once
	dithered []float32
}

// NewPlan assigns the rows to folds at random. A cluster stays whole. It needs at
// least as many clusters, or rows, as folds.
func NewPlan(data Data, spec Spec) *Plan {
	p := &Plan{data: data, spec: spec}
	p.foldOf = p.assignFolds(p.random(streamFolds, 0), rowset.UpTo(len(data.T)), spec.Folds)
	return p
}

// The purposes for which a plan draws random numbers. Each has its own stream.
const (
	streamFolds = iota
	streamSubsample
	streamOutcome
	streamDose
	streamRKS
	streamImputation
)

// random is the stream for one purpose in one fold. The multiplier, 2⁶⁴ over the golden ratio,
// spreads neighbouring streams' seeds apart.
func (p *Plan) random(purpose, fold int) *rand.Rand {
	return p.spec.random(purpose, fold)
}

// ImputationStream is the source of this repeat's imputation.
func (s Spec) ImputationStream() *rand.Rand { return s.random(streamImputation, 0) }

func (s Spec) random(purpose, fold int) *rand.Rand {
	return rand.New(rand.NewPCG(s.Seed, uint64(s.Repeat<<16+purpose<<8+fold)*0x9e3779b97f4a7c15))
}

// samplingUnit is the row's cluster, or the row itself if rows are independent.
func (p *Plan) samplingUnit(row int) int {
	if p.data.Cluster == nil {
		return row
	}
	return p.data.Cluster[row]
}

// assignFolds returns a fold from 0 to folds−1 for each of the rows. The clusters are taken in
// random order, and each goes to the fold that has the fewest rows.
func (p *Plan) assignFolds(rng *rand.Rand, rows []int, folds int) []int {
	sizes, units := make([]int, len(p.data.T)), []int{}
	for _, i := range rows {
		if sizes[p.samplingUnit(i)]++; sizes[p.samplingUnit(i)] == 1 {
			units = append(units, p.samplingUnit(i))
		}
	}
	rng.Shuffle(len(units), func(a, b int) { units[a], units[b] = units[b], units[a] })
	foldSizes, foldOfUnit := make([]int, folds), sizes
	for _, unit := range units {
		smallest := slices.Index(foldSizes, slices.Min(foldSizes))
		foldSizes[smallest] += sizes[unit]
		foldOfUnit[unit] = smallest
	}
	assigned := make([]int, len(rows))
	for k, i := range rows {
		assigned[k] = foldOfUnit[p.samplingUnit(i)]
	}
	return assigned
}

// heldOut lists a fold's own rows.
func (p *Plan) heldOut(fold int) []int {
	rows := make([]int, 0, len(p.foldOf)/p.spec.Folds+1)
	for i, k := range p.foldOf {
		if k == fold {
			rows = append(rows, i)
		}
	}
	return rows
}

// complement lists the rows outside a fold, or every row if there is only one fold.
func (p *Plan) complement(fold int) []int {
	return slices.DeleteFunc(rowset.UpTo(len(p.foldOf)), func(i int) bool {
		return p.foldOf[i] == fold && p.spec.Folds > 1
	})
}

// The learners see at most so many rows and covariates, which bounds their time and
// memory. The estimate's bias is the product of two models' errors, so that costs little.
// The estimate itself uses every row.
const (
	ampleRows        = 20_000
	ampleDivisor     = 10 // more than ampleRows are used only up to a tenth of the sample
	maxTrainingCells = 2_000_000
	// Beyond manyRows, which only a table of few covariates can afford, the limit on cells is halved.
	manyRows = 50_000
	// MaxCovariates is the most covariates that the flexible models use. Of more, they
	// take those most correlated with the dose or with the outcome.
	MaxCovariates = 300
)

// training lists a fold's training rows: its complement, or a random subsample of it.
func (p *Plan) training(fold int) []int {
	rows := p.complement(fold)
	affordable := maxTrainingCells / len(p.variables)
	limit := min(max(ampleRows, len(p.foldOf)/ampleDivisor), affordable, max(manyRows, affordable/2))
	if len(rows) > limit && p.data.Effects != nil { // a unit's rows are needed together
		units := rowset.Renumber(rowset.Pick(p.data.Effects[0], rows))
		return rowset.Pick(rows, rowset.ThinLevels(len(rows), limit, units))
	}
	if len(rows) > limit {
		p.random(streamSubsample, fold).Shuffle(len(rows), func(a, b int) { rows[a], rows[b] = rows[b], rows[a] })
		rows = rows[:limit]
		slices.Sort(rows)
	}
	return rows
}
