// Package protocol holds what the page's main thread and its workers must agree on.
package protocol

// The calls that a worker answers. Arguments and answers are JSON.
const (
	OpRead       = "read"        // a Reading and a text file → table.Summary
	OpReadSheet  = "read-sheet"  // a Reading and what OpExtract gave → table.Summary
	OpCount      = "count"       // a filter → how many rows it keeps
	OpRelate     = "relate"      // table.Roles → a table.Relation for each column
	OpPrepare    = "prepare"     // table.Roles → nothing; a run with just those roles then starts sooner
	OpRun        = "run"         // analysis.Settings → analysis.Result
	OpAddFitter  = "add-fitter"  // a port, to send folds down
	OpServeFolds = "serve-folds" // a port, to take folds from
	OpLesson     = "lesson"      // a lesson's request → its answer
	OpWarmUp     = "warm-up"     // an estimator → the analysis.Result of a simulated sample
	OpExtract    = "extract"     // a Reading and a file → a sheet, packed; in a reader's module
)
