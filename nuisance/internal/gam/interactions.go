package gam

import (
	"cmp"
	"math"
	"slices"

	"github.com/doseslope/doseslope/internal/rowset"
	"github.com/doseslope/doseslope/internal/vec"
)

// These bound the time of a screen, which is quadratic or cubic in its functions.
const (
	screenWidth     = 160 // about the most functions that are screened in pairs
	tripleVariables = 24  // the most variables that are screened in threes
	curvedVariables = 9   // and the most whose curves are
	maxPerRound     = 8   // the most interactions taken in at once
	// A strong interaction also raises the scores of correlated variables, so one with less than
	// this share of the largest z-score waits for the next round.
	deferBelow = 0.6
)

const (
	// A variable enters the screen of pairs with up to pairFunctions functions, or finePairFunctions
	// if there are at most fewVariables. More find finer surfaces, at a cost in their square.
	pairFunctions     = 3
	finePairFunctions = 4
	fewVariables      = 10
	// prescreenShare of the threshold, by the fast homoskedastic score, earns a candidate the slower
	// robust one.
	prescreenShare = 0.8
	// The false positives expected of one screen. Pairs with the dose are allowed more, since effect
	// modification is common and matters more. Triples are allowed fewer, since each adds eight terms.
	falsePairs     = 0.1
	falseDosePairs = 0.3
	falseTriples   = 0.02
	// conservativeMargin is added to the threshold for a skewed response, whose scores have heavy
	// tails.
	conservativeMargin = 1.2
	// If the scores other than that of the two lines' product are below bilinearZ, they look like
	// noise, and only that product is added.
	bilinearZ = 1
)

// screenPairs tests the smoothest few functions of each variable against those of every other.
func (r *ridge) screenPairs(options Options) []shape {
	s, variables := r.newScreen(), r.interacting(options)
	count := len(variables)
	perVariable := min(max(screenWidth/max(count, 1), 1), pairFunctions)
	if count <= fewVariables {
		perVariable = finePairFunctions
	}
	var factors []factor
	var columns, scaled [][]float32
	starts := make([]int, count+1) // of each variable's functions among the factors
	var earlier []int              // for each factor, how many belong to earlier variables
	for index, v := range variables {
		for k := range min(perVariable, r.frame.variables[v].functions()) {
			of := factor{v, k}
			factors = append(factors, of)
			columns = append(columns, r.frame.function(of))
			earlier = append(earlier, starts[index])
			scaled = append(scaled, s.frame.product(s.frame.scratchColumn(len(scaled)), s.residual, []factor{of}))
		}
		starts[index+1] = len(factors)
	}
	products := vec.CrossLower(scaled, columns, func(i int) int { return earlier[i] })

	var found []candidate
	var pairs [][2]factor
	var scores []float64
	for b := range count {
		critical := options.pairThreshold(count, variables[b] == r.frame.dose())
		for a := range b {
			pairs, scores = pairs[:0], scores[:0]
			for i := starts[b]; i < starts[b+1]; i++ {
				for j := starts[a]; j < starts[a+1]; j++ {
					pairs = append(pairs, [2]factor{factors[i], factors[j]})
					scores = append(scores, products[i*len(factors)+j])
				}
			}
			if zScore(scores) >= prescreenShare*critical {
				found = append(found, s.confirm(pairs, critical)...)
			}
		}
	}
	return strongest(r.untried(found), maxPerRound, deferBelow)
}

// pairThreshold is the critical z-score for one pair among so many variables.
func (o Options) pairThreshold(variables int, withDose bool) float64 {
	critical := criticalZ(falsePairs, variables*(variables-1)/2)
	if withDose {
		critical = criticalZ(falseDosePairs, variables-1)
	}
	if o.Conservative {
		critical += conservativeMargin
	}
	return critical
}

// confirm tests the products of two variables' functions again, by their robust scores.
func (s *screen) confirm(pairs [][2]factor, critical float64) []candidate {
	scores := make([]float64, len(pairs))
	for k, pair := range pairs {
		scores[k] = s.robustScore(pair[:]...)
	}
	z, shapes := zScore(scores), tensorProduct(pairs[0][1].variable, pairs[0][0].variable)
	if !(z > critical) {
		return nil
	}
	if scores[0] = 0; zScore(scores) < bilinearZ {
		shapes = shapes[:1] // the product of the two lines accounts for it
	}
	return []candidate{{z, shapes}}
}

// screenTriples tests products of three among the variables that matter most: of the
// lines of many, and of the first curves too of a few.
func (r *ridge) screenTriples(options Options) []shape {
	s, chosen := r.newScreen(), r.topByEDF(r.interacting(options), tripleVariables)
	curved := r.topByEDF(slices.Clone(chosen), curvedVariables)
	var factors []factor
	for _, v := range chosen {
		factors = append(factors, factor{v, 0})
	}
	found := s.triples(factors)
	factors = nil
	for _, v := range curved {
		for k := range min(2, r.frame.variables[v].functions()) {
			factors = append(factors, factor{v, k})
		}
	}
	return strongest(r.untried(append(found, s.triples(factors)...)), maxPerRound, deferBelow)
}

// triples tests every product of three factors, given in order, of different variables.
func (s *screen) triples(factors []factor) []candidate {
	n := len(factors)
	critical := criticalZ(falseTriples, n*(n-1)*(n-2)/6)
	var columns, pairs [][]float32
	for _, of := range factors {
		columns, pairs = append(columns, s.frame.function(of)), append(pairs, s.frame.scratchColumn(len(pairs)))
	}
	var found []candidate
	for c := 2; c < n; c++ {
		third := s.frame.product(pairs[c], s.residual, factors[c:c+1])
		for b := range c {
			vec.Multiply(pairs[b], third, columns[b])
		}
		products := vec.CrossLower(pairs[:c], columns[:c], func(b int) int { return b })
		for b := range c {
			for a := range b {
				x, y, z := factors[a], factors[b], factors[c]
				repeated := x.variable == y.variable || y.variable == z.variable
				if repeated || math.Abs(products[b*c+a]) < prescreenShare*critical {
					continue
				}
				if score := math.Abs(s.robustScore(x, y, z)); score > critical {
					found = append(found, candidate{score, tensorProduct(x.variable, y.variable, z.variable)})
				}
			}
		}
	}
	return found
}

// interacting lists the variables that may interact.
func (r *ridge) interacting(options Options) []int {
	variables := rowset.UpTo(r.frame.covariates + r.frame.derived)
	if options.Dose == InteractingDose {
		variables = append(variables, r.frame.dose())
	}
	return variables
}

// topByEDF lists, in order, up to limit of some variables: those whose terms have the most edf.
func (r *ridge) topByEDF(variables []int, limit int) []int {
	edf := make([]float64, len(r.frame.variables))
	for _, t := range r.terms {
		for _, v := range t.shape.variables[:t.shape.count] {
			edf[v] += t.edf
		}
	}
	slices.SortStableFunc(variables, func(a, b int) int { return cmp.Compare(edf[b], edf[a]) })
	variables = variables[:min(len(variables), limit)]
	slices.Sort(variables)
	return variables
}
