// Package external asks Bazel what another repository offers to imports. It is all of vsgen that runs Bazel.
package external

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/model/diag"
)

// A Bazel is the program, with the workspace that it runs in.
type Bazel struct{ Program, Root string }

// A rule is one as "bazel query" describes it.
type rule struct {
	Name       string
	RuleClass  string
	RuleOutput []string
	Attribute  []struct {
		Name, StringValue string
		StringListValue   []string
		BooleanValue      bool
	}
}

// texts returns the strings of an attribute. Those of a select are from all its branches.
func (r *rule) texts(name string) []string {
	for _, attr := range r.Attribute {
		if attr.Name == name && attr.StringValue != "" {
			return []string{attr.StringValue}
		} else if attr.Name == name {
			return attr.StringListValue
		}
	}
	return nil
}

func (r *rule) isTestOnly() bool {
	for _, attr := range r.Attribute {
		if attr.Name == "testonly" {
			return attr.BooleanValue
		}
	}
	return false
}

// An answer is what a query has printed. With problems it is not complete.
type answer struct {
	output   []byte
	problems []string
}

// query goes on after an error, since a module's tests may load what only its developers have.
func (b Bazel) query(ctx context.Context, expression string, flags ...string) (answer, error) {
	args := append([]string{"query", expression, "--keep_going", "--noimplicit_deps", "--color=no", "--curses=no"}, flags...)
	cmd := exec.CommandContext(ctx, b.Program, args...)
	var stderr bytes.Buffer
	cmd.Dir, cmd.Stderr = b.Root, &stderr
	output, err := cmd.Output()
	const partial = 3
	exit, hasRun := errors.AsType[*exec.ExitError](err)
	switch {
	case err == nil:
		return answer{output: output}, nil
	case !hasRun:
		return answer{}, diag.Errorf(nil, "cannot run %s: %v", b.Program, err).Fix("Name the program with -bazel.")
	case exit.ExitCode() == partial:
		return answer{output, errorsIn(stderr.String())}, nil
	}
	return answer{}, failure(fmt.Sprintf("bazel query has failed with %v", exit), errorsIn(stderr.String()))
}

var errorLine = regexp.MustCompile(`(?m)^ERROR: (.*)$`)

// errorsIn returns Bazel's errors, or if there is none the last thing that it said.
func errorsIn(stderr string) []string {
	var lines []string
	for _, m := range errorLine.FindAllStringSubmatch(stderr, -1) {
		lines = append(lines, m[1])
	}
	if said := strings.TrimSpace(stderr); lines == nil && said != "" {
		return []string{said[strings.LastIndexByte(said, '\n')+1:]}
	}
	return lines
}

func failure(message string, problems []string) *diag.Diagnostic {
	const few = 5
	d := diag.Errorf(nil, "%s", message)
	for _, problem := range problems[:min(few, len(problems))] {
		d.See(nil, "%s", problem)
	}
	return d
}

// rules adds those of an expression to a table, and returns their labels.
func (b Bazel) rules(ctx context.Context, expression string, byLabel map[string]*rule) (labels, problems []string, err error) {
	a, err := b.query(ctx, expression, "--output=streamed_jsonproto", "--proto:output_rule_attrs="+strings.Join(attrs, ","), "--noproto:locations")
	if err != nil {
		return nil, nil, err
	}
	for decoder := json.NewDecoder(bytes.NewReader(a.output)); ; {
		var target struct{ Rule *rule }
		switch err := decoder.Decode(&target); {
		case errors.Is(err, io.EOF):
			slices.Sort(labels)
			return labels, a.problems, nil
		case err != nil:
			return nil, nil, fmt.Errorf("cannot read what %s has printed: %w", b.Program, err)
		case target.Rule != nil:
			byLabel[target.Rule.Name], labels = target.Rule, append(labels, target.Rule.Name)
		}
	}
}

// attrs are those that say what a rule offers.
var attrs = []string{
	"actual", "deprecation", "deps", "hdrs", "import_prefix", "imports", "include_prefix", "includes", "srcs",
	"strip_import_prefix", "strip_include_prefix", "testonly", "textual_hdrs",
}
