package analysis_test

import (
	"encoding/json"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/doseslope/doseslope/analysis"
)

func TestNumbersComeBackFromJSONExactly(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sent := analysis.Numbers(rapid.SliceOf(rapid.OneOf(rapid.Float64(), rapid.Just(math.NaN()))).Draw(t, "numbers"))
		text, err := json.MarshalIndent(sent, "", rapid.SampledFrom([]string{"", "\t"}).Draw(t, "indent"))
		var got analysis.Numbers
		if err == nil {
			err = json.Unmarshal(text, &got)
		}
		if err != nil || slices.Compare(got, sent) != 0 {
			t.Fatalf("%s came back as %v, %v", text, got, err)
		}
	})
}

func TestOnlyAListOfNumbersIsReadAsOne(t *testing.T) {
	for _, text := range []string{`3`, `"1,2"`, `["1"]`, `[1,[2,3]]`, `[true]`, `{}`} {
		var got analysis.Numbers
		if json.Unmarshal([]byte(text), &got) == nil {
			t.Errorf("%s was read as %v", text, got)
		}
	}
}
