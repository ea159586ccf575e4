package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"sync"
)

// job is a part of BenchmarkJob, in e2e, or else the matrix product.
type job struct {
	name     string
	rounds   int
	compared bool // it is run on the other build too
}

const productJob = "product"

var allJobs = []job{
	{"command", 5, true},
	{"command-gam", 3, true},
	{"command-100k", 3, true},
	{"command-1m", 1, true},
	{"command-panel", 1, false},
	{"page", 21, true},
	{"page-paper", 3, true},
	{"page-holes", 3, true},
	{"page-change", 7, true},
	{"page-100k", 1, true},
	{"page-categories", 1, true},
	{"page-1m", 1, false},
	{"wire", 1, true},
	{"leaks", 1, false},
	{productJob, 1, false},
}

// measure runs the builds in turn, so that both meet the same load on the machine, and
// changes which goes first. Each run has a process and a browser of its own.
func (j job) measure(this, other build) error {
	if j.name == productJob {
		return this.figures.measureProduct()
	}
	if runtime.GOOS != "linux" {
		return fmt.Errorf("%s can be measured only on Linux", j.name)
	}
	program, err := jobProgram()
	if err != nil {
		return err
	}
	builds := []build{this}
	if j.compared && other.folder != "" {
		builds = append(builds, other)
	}
	for range j.rounds {
		for _, b := range builds {
			fmt.Fprintln(os.Stderr, j.name, "in", b.folder)
			test := exec.Command(program, "-test.run=^$", "-test.bench=^BenchmarkJob$/^"+j.name+"$", "-test.benchtime=1x")
			test.Dir = "e2e"
			err = errors.Join(err, b.figures.run("", test, "DOSESLOPE_DIST="+b.folder))
		}
		if err != nil {
			return fmt.Errorf("%s: %w", j.name, err)
		}
		slices.Reverse(builds)
	}
	return nil
}

func (f figures) measureProduct() error {
	runner, err := filepath.Abs(".cache/runwasm")
	if err != nil {
		return err
	}
	product := func(flags ...string) *exec.Cmd {
		args := []string{"test", "./internal/vec", "-vet=off", "-run=^$", "-bench=^BenchmarkProduct$"}
		return exec.Command("go", append(args, flags...)...)
	}
	return errors.Join(
		f.run("native ", product()),
		f.run("wasm ", product(fmt.Sprintf("-exec=%q", runner)), "GOOS=js", "GOARCH=wasm"),
	)
}

// jobProgram compiles e2e's benchmarks, once for all the rounds.
var jobProgram = sync.OnceValues(func() (string, error) {
	const program = ".cache/e2e.test"
	if output, err := exec.Command("go", "test", "-vet=off", "-c", "-o", program, "./e2e").CombinedOutput(); err != nil {
		return "", fmt.Errorf("compiling e2e: %w\n%s", err, output)
	}
	return filepath.Abs(program)
})

// run adds the figures that a benchmark prints.
func (f figures) run(prefix string, test *exec.Cmd, env ...string) error {
	var output bytes.Buffer
	test.Env, test.Stdout, test.Stderr = append(test.Environ(), env...), io.MultiWriter(&output, os.Stderr), os.Stderr
	if err := test.Run(); err != nil {
		return fmt.Errorf("%v: %w", test.Args, err)
	}
	f.parse(prefix, output.String())
	return nil
}
