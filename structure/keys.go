package structure

import (
	"math"
	"slices"

	"github.com/doseslope/doseslope/table"
)

const (
	// Two columns are one key only if they make many small cells, whose rows are far more alike than
	// either column explains. Two covariates that merely interact seldom do.
	minKeyCells, maxKeyRows = 60, 30
	minKeyZ, minKeyICC      = 6, 0.1
)

// addKeys joins neighbouring columns that name a unit only together, as a household's number does with
// a person's within it, into one more grouping.
func (s *survey) addKeys() {
	labels := make([]*grouping, len(s.Fields))
	for _, g := range s.groupings {
		if g.labelRank() > 0 && g.timeRank() < plainlyTime && !g.Excluded {
			labels[s.position(g)] = g
		}
	}
	for k := 1; k < len(labels); k++ {
		a, b := labels[k-1], labels[k]
		if a == nil || b == nil || a.levels*b.levels < minKeyCells || a.levels*b.levels*maxKeyRows < len(s.Rows) {
			continue
		}
		if key := s.newGrouping(joinedKey(a.Field, b.Field, s.Rows)); s.namesUnits(key, a, b) {
			key.parts = []string{a.Name, b.Name}
			s.groupings = append(s.groupings, key)
		}
	}
}

func (s *survey) position(g *grouping) int {
	return slices.IndexFunc(s.Fields, func(f table.Field) bool { return f.Name == g.Name })
}

func (s *survey) namesUnits(key, a, b *grouping) bool {
	if key.levels < minKeyCells || key.levels == len(s.rows) || s.size(key) > maxKeyRows || key.fixes(s.Dose.Values(s.rows)) {
		return false
	}
	if slices.ContainsFunc(s.groupings, func(g *grouping) bool { return 3*g.levels > 2*key.levels && g.nestedIn(key) }) {
		return false // one column names them already
	}
	return s.pilot().within(a, b).eitherDepends(key.codes, dependence{z: minKeyZ, icc: minKeyICC})
}

// joinedKey numbers the pairs of values that some rows have.
func joinedKey(a, b table.Field, rows []int) table.Field {
	numbers := map[[2]float64]float64{}
	pair := func(row int) [2]float64 { return [2]float64{a.At(row), b.At(row)} }
	for _, i := range rows {
		if p := pair(i); numbers[p] == 0 && !math.IsNaN(p[0]+p[1]) {
			numbers[p] = float64(len(numbers) + 1)
		}
	}
	return table.Field{
		Name: a.Name + " + " + b.Name, Label: true, Covariate: a.Covariate || b.Covariate,
		At: func(row int) float64 {
			if number := numbers[pair(row)]; number > 0 {
				return number
			}
			return math.NaN()
		},
	}
}
