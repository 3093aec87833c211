package cmake

import (
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/model/diag"
)

// An answer is what one run of CMake tells.
type answer struct {
	configuration       configuration
	otherConfigurations []string
	targets             []target
	calls               []call
	// toolchain holds the variables that describe the compilers and the system.
	toolchain map[string]string
}

// The types below have those parts of the File API's codemodel that are needed. Paths are absolute, or start at the top directory.

type configuration struct {
	Name        string
	Directories []struct{ Source, Build string }
	Targets     []struct{ JSONFile string }
}

type target struct {
	ID, Name, Type string
	Paths          struct{ Source, Build string }
	Artifacts      []struct{ Path string }
	Dependencies   []struct{ ID string }
	Link           struct{ CommandFragments []fragment }
	CompileGroups  []compileGroup
	Sources        []struct {
		Path              string
		CompileGroupIndex *int
	}
}

type fragment struct{ Fragment, Role string }

type compileGroup struct {
	Language                string
	CompileCommandFragments []fragment
	Defines                 []struct{ Define string }
	PrecompileHeaders       []struct{ Header string }
	Includes                []struct {
		Path     string
		IsSystem bool
	}
}

// A call is a line of a trace. Its variables are expanded.
type call struct {
	Command string `json:"cmd"`
	Args    []string
	File    string
	Line    int
}

const client = "client-vsgen"

// ask configures the directory again.
func (d *Dir) ask(scratch string) (*answer, error) {
	api := filepath.Join(d.build, ".cmake", "api", "v1")
	query := filepath.Join(api, "query", client)
	made := query // the outermost directory that has to be made for it
	for !exists(filepath.Dir(made)) {
		made = filepath.Dir(made)
	}
	defer func() { _ = os.RemoveAll(made) }() // a query that stays does no harm
	if err := errors.Join(os.MkdirAll(query, 0o777), os.WriteFile(filepath.Join(query, "codemodel-v2"), nil, 0o666)); err != nil {
		return nil, diag.Errorf(nil, "cannot put a query in %s: %v", d.typed, err).Fix("init needs to write there, as CMake does.")
	}
	a := &answer{toolchain: map[string]string{}}
	if err := d.trace(scratch, []string{"-S", d.home, "-B", d.build}, func(c call) { a.note(d, c) }); err != nil {
		return nil, diag.Errorf(nil, "CMake fails to configure %s:\n%v", d.typed, err).
			Fix(`Mend that until "cmake %s" passes, and run init again. It needs CMake 3.17 or later.`, d.typed)
	}
	if err := a.readReply(filepath.Join(api, "reply")); err != nil {
		return nil, diag.Errorf(nil, "cannot read CMake's reply in %s: %v", d.typed, err).Fix("Delete the directory, and configure it again.")
	}
	return a, nil
}

func exists(name string) bool {
	_, err := os.Stat(name)
	return err == nil
}

func (a *answer) note(d *Dir, c call) {
	switch c.Command {
	case "add_custom_command", "add_custom_target", "configure_file", "install":
		a.calls = append(a.calls, c)
	case "file":
		if len(c.Args) > 0 && c.Args[0] == "COPY" {
			a.calls = append(a.calls, c)
		}
	case "set":
		isOfToolchain := strings.HasPrefix(c.File, path.Join(d.build, "CMakeFiles")+"/")
		if len(c.Args) > 1 && (isOfToolchain || c.Args[0] == "CMAKE_CROSSCOMPILING_EMULATOR") {
			a.toolchain[c.Args[0]] = strings.Join(c.Args[1:], ";")
		}
	}
}

// trace runs CMake, and visits each call that it makes. The error has the end of what CMake has complained of.
func (d *Dir) trace(scratch string, args []string, visit func(call)) error {
	name := filepath.Join(scratch, "trace.json")
	var complaints strings.Builder
	cmd := exec.Command(d.program, append([]string{"--trace-expand", "--trace-format=json-v1", "--trace-redirect=" + name}, args...)...)
	cmd.Dir, cmd.Stderr = d.build, &complaints
	if err := cmd.Run(); err != nil {
		said := complaints.String()
		said = strings.TrimSpace(said[max(0, strings.Index(said, "CMake Error")):])
		const most = 12
		lines := slices.DeleteFunc(strings.Split(cmp.Or(said, err.Error()), "\n"), func(line string) bool { return line == "" })
		return errors.New("    " + strings.Join(lines[:min(most, len(lines))], "\n    "))
	}
	file, err := os.Open(name)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }() // it was only read
	for decoder := json.NewDecoder(file); ; {
		var c call
		if err := decoder.Decode(&c); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		c.Command = strings.ToLower(c.Command)
		visit(c)
	}
}

func (a *answer) readReply(dir string) error {
	entries, err := os.ReadDir(dir)
	latest := ""
	for _, entry := range entries { // which are sorted
		if strings.HasPrefix(entry.Name(), "index-") {
			latest = entry.Name()
		}
	}
	if err != nil {
		return err
	}
	index, err := decode[struct {
		Objects []struct{ Kind, JSONFile string }
	}](dir, latest)
	if err != nil {
		return err
	}
	for _, object := range index.Objects {
		if object.Kind == "codemodel" {
			return a.readModel(dir, object.JSONFile)
		}
	}
	return errors.New("it has no codemodel")
}

func (a *answer) readModel(dir, name string) error {
	model, err := decode[struct{ Configurations []configuration }](dir, name)
	if err != nil || len(model.Configurations) == 0 {
		return cmp.Or(err, errors.New("it has no configuration"))
	}
	a.configuration = model.Configurations[0]
	for _, other := range model.Configurations[1:] {
		a.otherConfigurations = append(a.otherConfigurations, other.Name)
	}
	for _, listed := range a.configuration.Targets {
		t, err := decode[target](dir, listed.JSONFile)
		if err != nil {
			return err
		}
		a.targets = append(a.targets, t)
	}
	return nil
}

func decode[T any](dir, name string) (decoded T, err error) {
	data, err := os.ReadFile(filepath.Join(dir, name))
	if err != nil {
		return decoded, err
	}
	err = json.Unmarshal(data, &decoded)
	return decoded, err
}
