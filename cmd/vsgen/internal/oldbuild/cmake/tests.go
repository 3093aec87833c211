package cmake

import (
	"cmp"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/oldbuild"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/model/diag"
)

// CTest shows no command for a program that is not built yet, and its listing overwrites the log of its last run.
// So this script goes through CTest's files as CTest does, and the trace shows what they declare.
const script = `
function(add_test)
endfunction()
function(set_tests_properties)
endfunction()
function(set_directory_properties)
endfunction()
function(subdirs dir)
  get_filename_component(dir "${dir}" ABSOLUTE BASE_DIR "${CMAKE_CURRENT_LIST_DIR}")
  include("${dir}/CTestTestfile.cmake" OPTIONAL)
endfunction()
subdirs("${TOP}")
`

// A declared is a test as CTest has it.
type declared struct {
	name, dir  string
	command    []string
	properties map[string]string
}

func (t *declared) list(property string) []string {
	return strs.Without(strings.Split(t.properties[property], ";"), []string{""})
}

func (r *reader) readTests(scratch string) error {
	r.inBuild = regexp.MustCompile(regexp.QuoteMeta(r.build) + `/[\w./+-]+`)
	var all []*declared
	byName, dir := map[string]*declared{}, r.build
	name := filepath.Join(scratch, "tests.cmake")
	if err := os.WriteFile(name, []byte(script), 0o666); err != nil {
		return err
	}
	err := r.trace(scratch, []string{"-DTOP=" + r.build, "-DCTEST_CONFIGURATION_TYPE=" + r.configuration.Name, "-P", name}, func(c call) {
		if path.Base(c.File) == "CTestTestfile.cmake" {
			dir = path.Dir(c.File)
		}
		switch at := slices.Index(c.Args, "PROPERTIES"); {
		case c.Command == "add_test" && len(c.Args) > 1:
			t := &declared{name: c.Args[0], dir: dir, command: c.Args[1:], properties: map[string]string{}}
			all, byName[t.name] = append(all, t), t
		case c.Command == "set_tests_properties" && at > 0 && byName[c.Args[0]] != nil:
			for i := at + 1; i+1 < len(c.Args); i += 2 {
				byName[c.Args[0]].properties[c.Args[i]] = c.Args[i+1]
			}
		}
	})
	if err != nil {
		return diag.Errorf(nil, "cannot read the tests in %s:\n%v", r.typed, err).Fix(`Mend that until "ctest -N" passes there.`)
	}
	setters := map[string][]string{}
	for _, t := range all {
		for _, fixture := range t.list("FIXTURES_SETUP") {
			setters[fixture] = append(setters[fixture], t.name)
		}
	}
	for _, t := range r.asWholePrograms(all) {
		r.addTest(t, setters)
	}
	return nil
}

var notBuilt = regexp.MustCompile(`^(.+)_NOT_BUILT(-\w+)?$`)

// asWholePrograms leaves one test for a program whose cases CTest has each asked for, or will once it is built.
func (r *reader) asWholePrograms(all []*declared) []*declared {
	var kept []*declared
	paths, isWhole := map[string]string{}, map[string]bool{}
	for file, t := range r.programs {
		paths[t.Name] = file
	}
	for _, t := range all {
		target := notBuilt.FindStringSubmatch(t.name)
		isCase := len(t.command) > 1 && strings.HasPrefix(t.command[1], "--gtest_filter=") && !strings.ContainsAny(t.command[1], ":") &&
			strings.Contains(t.name, ".") && r.programs[t.command[0]] != nil
		switch {
		case target != nil && paths[target[1]] != "":
			t.name, t.command = target[1], []string{paths[target[1]]}
		case isCase && (isWhole[t.command[0]] || isTrue(t.properties["DISABLED"])):
			continue
		case isCase:
			isWhole[t.command[0]], t.name = true, r.programs[t.command[0]].Name
			t.command = append(t.command[:1:1], strs.Without(t.command[2:], []string{"--gtest_also_run_disabled_tests"})...)
			delete(t.properties, "SKIP_REGULAR_EXPRESSION")
		}
		kept = append(kept, t)
	}
	return kept
}

func (r *reader) addTest(t *declared, setters map[string][]string) {
	dir := oldbuild.Absolute(t.dir, t.properties["WORKING_DIRECTORY"])
	test := oldbuild.Test{
		Name:       t.name,
		Dir:        r.places.Mirrored(r.places.Of(dir)),
		IsInSource: oldbuild.IsInPackage(r.places.Of(dir)),
		After:      t.list("DEPENDS"),
	}
	if oldbuild.IsOfMachine(test.Dir) {
		test.Dir = ""
	}
	for _, fixture := range append(t.list("FIXTURES_REQUIRED"), t.list("FIXTURES_CLEANUP")...) {
		test.After = append(test.After, setters[fixture]...)
	}
	test.WillFail = isTrue(t.properties["WILL_FAIL"])
	test.PassRegex = strings.Join(t.list("PASS_REGULAR_EXPRESSION"), "|")
	test.FailRegex = strings.Join(t.list("FAIL_REGULAR_EXPRESSION"), "|")
	test.SkipCode, _ = strconv.Atoi(t.properties["SKIP_RETURN_CODE"])
	seconds, _ := strconv.ParseFloat(t.properties["TIMEOUT"], 64)
	test.Seconds = int(seconds)
	why := whyLost(t)
	for i, word := range t.command {
		word, whyNot := r.inCommand(word, dir, i == 0)
		test.Command, why = append(test.Command, word), cmp.Or(why, whyNot)
	}
	for _, setting := range r.environmentOf(t) {
		name, value, _ := strings.Cut(setting, "=")
		value, whyNot := r.inCommand(value, dir, false)
		if !strings.HasSuffix(name, "LIBRARY_PATH") { // all is linked statically
			test.Env, why = append(test.Env, name+"="+value), cmp.Or(why, whyNot)
		}
	}
	if why != "" {
		r.Lose("These tests are left out, since "+why+": %s.", "%s", t.name)
		return
	}
	if t.properties["SKIP_REGULAR_EXPRESSION"] != "" {
		r.Lose("These tests can no longer be skipped by what they print: %s.", "%s", t.name)
	}
	r.Tests = append(r.Tests, test)
}

func whyLost(t *declared) string {
	switch program := path.Base(t.command[0]); {
	case isTrue(t.properties["DISABLED"]):
		return "they are disabled"
	case program == "ctest", program == "cmake" && !slices.Contains(t.command, "-E") && !slices.Contains(t.command, "-P"):
		return "they test the CMake build itself"
	}
	return ""
}

func (r *reader) environmentOf(t *declared) []string {
	settings := t.list("ENVIRONMENT")
	for _, change := range t.list("ENVIRONMENT_MODIFICATION") {
		if name, value, isSet := strings.Cut(change, "=set:"); isSet {
			settings = append(settings, name+"="+value)
		} else {
			r.Lose("These changes to a test's environment are left out: %s.", "%s in %s", change, t.name)
		}
	}
	return settings
}

// inCommand returns a word with marks for its paths, or else why a test cannot have it.
func (r *reader) inCommand(word, dir string, isFirst bool) (marked, whyNot string) {
	flag, name := "", word
	if before, after, hasValue := strings.Cut(word, "="); hasValue && oldbuild.IsOfMachine(after) {
		flag, name = before+"=", after
	}
	absolute := oldbuild.Absolute(dir, name)
	file, target := r.files.relocated(r.places.Of(absolute)), r.programs[absolute]
	isPath := isFirst || strings.Contains(name, "/")
	_, isConfigured := r.files.configured[file]
	switch {
	case isPath && target != nil && target.Kind == oldbuild.Program:
		return flag + oldbuild.ProgramMark + target.Name + oldbuild.ProgramMark, ""
	case isPath && target != nil:
		return "", "they need the file of a library, or a program from outside the package"
	case isConfigured:
		return flag + oldbuild.Root + "/" + file, ""
	case isPath && !oldbuild.IsInPackage(file) && r.files.byCommand[path.Base(file)]:
		return "", "they need what a custom command makes"
	case isFirst && oldbuild.IsOfMachine(name) && oldbuild.IsOfMachine(file):
		r.Lose("Some tests run these programs, which must be on their PATH: %s.", "%s", path.Base(name))
		return path.Base(name), ""
	}
	marked = r.inBuild.ReplaceAllStringFunc(word, func(found string) string { // as in the script of "sh -c"
		if t := r.programs[found]; t != nil && t.Kind == oldbuild.Program {
			return oldbuild.ProgramMark + t.Name + oldbuild.ProgramMark
		}
		return found
	})
	return r.places.InText(marked), ""
}
