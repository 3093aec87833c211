package bind

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"go.starlark.net/starlark"

	"github.com/vsgen/vsgen/internal/script/instrument"
	"github.com/vsgen/vsgen/internal/testenv"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/element"
)

func TestEveryBuiltinIsInTheReferenceAndInAWorkspace(t *testing.T) {
	repo := testenv.At(t, testenv.Repo(""))
	reference := repo.Read("docs/reference.md")
	var entries []string
	for _, heading := range regexp.MustCompile(`(?m)^### (.*)$`).FindAllStringSubmatch(reference, -1) {
		entries = append(entries, strings.Split(heading[1], ", ")...)
	}
	// What a release has is in a frozen workspace, and what has come since in a golden one.
	var workspaces string
	for _, dir := range []string{"testdata/frozen", "testdata/golden"} {
		for _, contents := range testenv.At(t, testenv.Repo(dir)).Snapshot() {
			workspaces += contents
		}
	}

	var names []string
	for name, v := range Predeclared() {
		if module, ok := v.(instrument.Module); ok && name != "json" {
			for member := range module.Members {
				names = append(names, name+"."+member)
			}
		} else if !starlark.Universe.Has(name) && name[0] != '$' {
			names = append(names, name)
		}
	}
	s := &Session{}
	adapterContext, _ := s.adapterContext(nil, nil).(*object)
	isPrivate := func(member string) bool { return member[0] == '_' }
	for _, member := range slices.DeleteFunc(adapterContext.AttrNames(), isPrivate) {
		names = append(names, "ctx."+member)
	}
	for _, name := range names {
		assert.Contains(t, entries, name)
		if !strings.Contains(workspaces, name) {
			t.Errorf("no workspace uses %s", name)
		}
	}

	artifactsContext := s.adaptedContext(nil)
	for _, member := range slices.DeleteFunc(artifactsContext.AttrNames(), isPrivate) {
		assert.Contains(t, reference, "`ctx."+member)
	}
	tree := element.NewTree(nil)
	properties := slices.Concat(tree.PropertyNames(model.SetType, nil), tree.PropertyNames(model.SourceSetType, nil), tree.PropertyNames(model.SlotType, nil))
	for _, name := range slices.AppendSeq(properties, maps.Keys(members)) {
		assert.True(t, regexp.MustCompile("`(s|e|slot)?\\.?"+name+"[`(]").MatchString(reference), "the reference lacks %s", name)
	}
}
