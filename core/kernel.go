package core

import "math"

// Kernel is a symmetric density K, with κ₂ = ∫u²K(u)du.
type Kernel struct {
	shape  shape
	reach  float64 // beyond which it is 0
	kappa2 float64
}

type shape int

const (
	epanechnikov shape = iota
	gaussian
	triangular
	biweight
	triweight
	tricube
	cosine
	uniform
)

// KernelNamed returns epanechnikov, gaussian, triangular, biweight, triweight,
// tricube, cosine or uniform, and false for any other name.
func KernelNamed(name string) (Kernel, bool) {
	kernel, known := map[string]Kernel{
		"epanechnikov": {epanechnikov, 1, 1.0 / 5},
		"gaussian":     {gaussian, 8, 1}, // beyond 8 it is below 10⁻¹³ of its peak
		"triangular":   {triangular, 1, 1.0 / 6},
		"biweight":     {biweight, 1, 1.0 / 7},
		"triweight":    {triweight, 1, 1.0 / 9},
		"tricube":      {tricube, 1, 35.0 / 243},
		"cosine":       {cosine, 1, 1 - 8/(math.Pi*math.Pi)},
		"uniform":      {uniform, 1, 1.0 / 3},
	}[name]
	return kernel, known
}

// apply replaces each u with K(u). A row on the window's very edge is inside it, however u was
// rounded. It takes many values, since in WebAssembly a call costs more than most kernels do.
func (k *Kernel) apply(values []float64) {
	cube := func(x float64) float64 { return x * x * x }
	for j, u := range values {
		if u = math.Abs(u); !(u <= k.reach+1e-12) {
			values[j] = 0
			continue
		} else if u > k.reach {
			u = k.reach
		}
		switch k.shape {
		case epanechnikov: // the paper's ¾(1−|u|) is a misprint
			values[j] = 3.0 / 4 * (1 - u*u)
		case gaussian:
			values[j] = math.Exp(-u*u/2) / math.Sqrt(2*math.Pi)
		case triangular:
			values[j] = 1 - u
		case biweight:
			values[j] = 15.0 / 16 * square(1-u*u)
		case triweight:
			values[j] = 35.0 / 32 * cube(1-u*u)
		case tricube:
			values[j] = 70.0 / 81 * cube(1-cube(u))
		case cosine:
			values[j] = math.Pi / 4 * math.Cos(math.Pi*u/2)
		case uniform:
			values[j] = 1.0 / 2
		}
	}
}

// Method is one of the kernel estimators.
type Method string

// The kernel estimators. DR2 and FiniteDifference need overlap.
const (
	RA               Method = "ra"                // regression adjustment
	IPW              Method = "ipw"               // inverse probability weighting
	DR               Method = "dr"                // doubly robust
	DR2              Method = "dr2"               // DR, with each row's residual taken at its own dose
	FiniteDifference Method = "finite-difference" // Colangelo and Lee's, the paper's baseline
)

// KernelEstimator is one of Zhang and Chen's estimators, with its tuning.
type KernelEstimator struct {
	Method          Method
	Kernel          Kernel
	Bandwidth       float64 // h
	NoSelfNormalize bool
}

// DefaultBandwidth is the paper's rule of thumb: c·sd(T)·n^(−1/5), with c = 1.25
// under overlap and 2 under the additive model.
func DefaultBandwidth(s Sample, additive bool) float64 {
	if additive {
		return s.ruleOfThumb(2)
	}
	return s.ruleOfThumb(1.25)
}

func (s Sample) ruleOfThumb(c float64) float64 {
	return c * s.doseSD() * math.Pow(s.doseDraws(), -1.0/5)
}

// slopeWeight turns a row's weight a for the curve into its weight for the slope:
//
//	g = a·u/(h·κ₂),   u = (T−t)/h
func (e KernelEstimator) slopeWeight(a, offset float64) float64 {
	return a * offset / (e.Bandwidth * e.Bandwidth * e.Kernel.kappa2)
}
