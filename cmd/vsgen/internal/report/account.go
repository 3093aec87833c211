package report

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/oldbuild/proof"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/setup"
	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/once"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/internal/pipeline"
	"github.com/vsgen/vsgen/internal/workspace/bzlmod"
	"github.com/vsgen/vsgen/internal/workspace/sources"
	"github.com/vsgen/vsgen/model/diag"
)

// An Account is what init has to say of a model that it has guessed.
type Account struct {
	// Files are all that the guess was made from.
	Files   []string
	Caveats []string
	// Proof is nil for a model that was read from no build.
	Proof []proof.Result
}

// Account returns the package's table, and then what its user should look at.
func (p Package) Account(a Account, style Style) string {
	var b strings.Builder
	section := func(heading string, lines []string) { b.WriteString(style.section(heading, lines)) }
	p.table().text(&b, style)
	section("Macros, include path and standard, against the old build:", proofLines(a.Proof))
	b.WriteString(Caveats(append(a.Caveats, p.warnings()...), style))
	if left := p.inNoUnit(a.Files); len(left) > 0 {
		section("In no unit:", wrap(printable(strings.Join(left, ", ")), pageWidth-len("  ")))
	}
	return b.String()
}

// Caveats returns the section with what the user should look at.
func Caveats(sentences []string, style Style) string {
	var lines []string
	for _, sentence := range sentences {
		lines = append(lines, "- "+strings.Join(wrap(printable(sentence), pageWidth-len("  - ")), "\n    "))
	}
	return style.section("To check:", lines)
}

func proofLines(results []proof.Result) (lines []string) {
	for _, r := range results {
		lines = append(lines, fmt.Sprintf("%s: the same for %d of %s", r.Variant, r.Agreeing, spell.Count(r.Compilations, "compiled file")))
		for _, d := range r.Differences {
			const few = 3
			files := strings.Join(d.Files[:min(few, len(d.Files))], ", ")
			if len(d.Files) > few {
				files += fmt.Sprintf(" and %d more", len(d.Files)-few)
			}
			lines = append(lines, "  - "+strings.Join(wrap(printable(files+": "+d.What), pageWidth-len("    - ")), "\n      "))
		}
	}
	return lines
}

// Better returns what init says first, if there are commands by which it would not have to guess.
func Better(commands []string, style Style) string {
	if commands == nil {
		return ""
	}
	const heading = "This is a guess. For CMake's own files, flags and tests, delete VARIANTS.star and run:"
	return strings.TrimPrefix(style.section(heading, commands), "\n") + "\n"
}

// Next returns the last section of what init says.
func Next(command string, style Style) string { return style.section("Next:", []string{command}) }

// SetUp returns the sections that say what a plan adds, or has added, and what the user has to run.
func SetUp(plan *setup.Plan, isWritten bool, style Style) string {
	add, copies := "Add to ", `vsgen's rules, which "vsgen setup" copies there`
	if isWritten {
		add, copies = "Added to ", "vsgen's rules, to be committed"
	}
	text := ""
	for _, a := range plan.Additions {
		text += style.section(add+a.File+":", a.Lines)
	}
	if plan.CopyDir != "" {
		text += style.section(add+plan.CopyDir+":", []string{copies})
	}
	return text + style.section("Run once:", plan.Commands)
}

// section returns a heading with lines under it, or "" for no lines.
func (s Style) section(heading string, lines []string) string {
	if len(lines) == 0 {
		return ""
	}
	text := "\n" + s.bold(heading) + "\n"
	for _, line := range lines {
		text += strings.TrimRight("  "+line, " ") + "\n"
	}
	return text
}

// warnings returns the first few that a run would give.
func (p Package) warnings() []string {
	const few = 5
	var lines []string
	for _, d := range p.Disk.Check() {
		if d.Severity != diag.Warning || d.Site.String() == bzlmod.File { // which the set-up mends
			continue
		}
		if _, name := relpath.Split(d.Site.String()); d.Site == nil || strings.HasPrefix(name, pipeline.ConfigName) || d.Site.Caller != nil {
			lines = append(lines, d.Message)
		} else {
			lines = append(lines, d.Site.String()+": "+d.Message)
		}
	}
	lines = once.Each(lines)
	if len(lines) > few {
		lines = append(lines[:few], "vsgen will warn of these and of "+spell.Count(len(lines)-few, "more thing")+", each with its remedy.")
	}
	return lines
}

// inNoUnit names the files that no set holds: a whole directory if it can, and those at the top last.
func (p Package) inNoUnit(files []string) []string {
	isHeld := map[string]bool{} // also the directories above
	for _, set := range sources.SetsUnder(p.Model.Elements().Roots()...) {
		for _, src := range p.Disk.Sources(set) {
			for name, _ := label.Key(p.Model.Path(), src); name != "" && !isHeld[name]; name, _ = relpath.Split(name) {
				isHeld[name] = true
			}
		}
	}
	counts := map[string]int{}
	for _, file := range files {
		if isHeld[file] || strings.HasPrefix(file, "WORKSPACE") || strings.HasPrefix(file, "MODULE.bazel") {
			continue
		}
		for dir, _ := relpath.Split(file); dir != "" && !isHeld[dir]; dir, _ = relpath.Split(dir) {
			file = dir + "/"
		}
		counts[file]++
	}
	var nested, atTop []string
	for _, name := range slices.Sorted(maps.Keys(counts)) {
		switch {
		case strings.HasSuffix(name, "/"):
			nested = append(nested, fmt.Sprintf("%s (%d)", name, counts[name]))
		case strings.Contains(name, "/"):
			nested = append(nested, name)
		default:
			atTop = append(atTop, name)
		}
	}
	const most = 24
	all := slices.Concat(nested, atTop)
	if len(all) > most {
		all = append(all[:most], fmt.Sprintf("and %d more", len(all)-most))
	}
	return all
}
