//go:build !js

package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"

	"golang.org/x/sync/errgroup"

	"github.com/doseslope/doseslope/table/sniff"
	"github.com/doseslope/doseslope/tools/reloop"
	"github.com/doseslope/doseslope/wasm/firstpaint"
)

const (
	static  = "web/static/"
	esbuild = "node_modules/.bin/esbuild"
	// browsers are the oldest that guard.js lets through.
	browsers = "--target=chrome97,firefox113,safari16.4"
	// notInlined keeps each use of an HTML element from becoming a function of its own, which adds megabytes.
	notInlined = "-gcflags=maragu.dev/...=-l"
)

// modules are the page's programs. The first is the page itself, and the others are fetched when a file needs them.
var modules = [...]struct{ name, folder string }{
	{"engine", "wasm"}, {sniff.WorkbookModule, "wasm/workbook"}, {sniff.ParquetModule, "wasm/parquet"},
}

// parts is what both forms of the page are put together from.
type parts struct {
	template    string
	firstPaint  string // the page as it looks before its module has loaded
	guard, boot []byte
	style, icon []byte
	modules     [len(modules)][]byte
}

func compileParts() (parts, error) {
	template, err := os.ReadFile("web/index.html")
	if err != nil {
		return parts{}, fmt.Errorf("run this in the project's root: %w", err)
	}
	if _, err := os.Stat(esbuild); err != nil {
		return parts{}, errors.New("esbuild is missing: run npm ci first")
	}
	p := parts{template: string(template), firstPaint: firstpaint.HTML()}

	var jobs errgroup.Group
	jobs.Go(p.compileModules)
	for target, produce := range map[*[]byte]func() ([]byte, error){
		&p.boot:  bundleBoot,
		&p.guard: func() ([]byte, error) { return run(nil, esbuild, static+"guard.js", "--minify", "--target=es5") },
		&p.style: func() ([]byte, error) { return bundle("main.css") },
		&p.icon:  func() ([]byte, error) { return os.ReadFile(static + "icon.svg") },
	} {
		jobs.Go(func() (err error) {
			*target, err = produce()
			return err
		})
	}
	err = jobs.Wait()
	return p, err
}

// compileModules makes one call of the compiler, so that what the modules share is compiled once.
func (p *parts) compileModules() error {
	built, err := os.MkdirTemp("", "doseslope-modules")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(built) }()
	args := []string{"build", "-trimpath", "-buildvcs=false", notInlined, "-ldflags=-s -w", "-o", built}
	for _, module := range modules {
		args = append(args, "./"+module.folder)
	}
	if _, err := run([]string{"GOOS=js", "GOARCH=wasm"}, "go", args...); err != nil {
		return err
	}
	for i, module := range modules {
		if p.modules[i], err = finishModule(filepath.Join(built, filepath.Base(module.folder))); err != nil {
			return fmt.Errorf("%s: %w", module.folder, err)
		}
	}
	return nil
}

func finishModule(path string) ([]byte, error) {
	module, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	if module, err = reloop.Module(module); err != nil {
		return nil, err
	}
	return repack(module, shrinkFuncTable)
}

// bundleBoot bundles the page's script, with the workers' script inside it as text.
func bundleBoot() ([]byte, error) {
	// wasm_exec.js must come from the toolchain that builds the modules.
	root, err := run(nil, "go", "env", "GOROOT")
	if err != nil {
		return nil, err
	}
	runtime := "--alias:wasm_exec=" + filepath.Join(string(bytes.TrimSpace(root)), "lib", "wasm", "wasm_exec.js")
	worker, err := bundle("worker.js", runtime)
	if err != nil {
		return nil, err
	}
	source, err := json.Marshal(string(worker))
	if err != nil {
		return nil, err
	}
	return bundle("boot.js", runtime, "--define:WORKER_SOURCE="+string(source))
}

func bundle(entry string, flags ...string) ([]byte, error) {
	return run(nil, esbuild, append([]string{static + entry, "--bundle", "--minify", "--log-level=warning", browsers}, flags...)...)
}

func run(env []string, program string, args ...string) ([]byte, error) {
	command := exec.Command(program, args...)
	command.Env = append(os.Environ(), env...)
	command.Stderr = os.Stderr
	output, err := command.Output()
	if err != nil {
		return nil, fmt.Errorf("%s %s: %w", program, args[0], err)
	}
	return output, nil
}
