// Command gazelle is what a user would write instead of vsgen: Gazelle with one
// Go extension that hard-codes the benchmark's model. Run it with -index=none
// on a tree whose root build file says "# gazelle:generation_mode update_only".
package main

import (
	"context"
	"log"
	"maps"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/bazel-contrib/bazel-gazelle/v2/cmd/gazelle/update"
	"github.com/bazel-contrib/bazel-gazelle/v2/rule"
	"github.com/bazelbuild/bazel-gazelle/language"
)

var projections = map[string][]string{
	"browser_production": {":browserGenerated", ":browserMain", ":browserRjs"},
	"browser_test":       {":browserGenerated", ":browserMain", ":browserRjs", ":browserTest"},
	"nodejs_production":  {":nodejsCjs", ":nodejsGenerated", ":nodejsMain"},
	"nodejs_test":        {":nodejsCjs", ":nodejsGenerated", ":nodejsMain", ":nodejsTest"},
	"nodejs_tool":        {":nodejsCjs", ":nodejsGenerated", ":nodejsMain"},
}

var layerOfUnit = map[string]string{
	"browserGenerated": "generated", "browserMain": "main", "browserRjs": "rjs", "browserTest": "test",
	"nodejsCjs": "cjs", "nodejsGenerated": "generated", "nodejsMain": "main", "nodejsTest": "test",
}

var (
	unitNames       = slices.Sorted(maps.Keys(layerOfUnit))
	projectionNames = slices.Sorted(maps.Keys(projections))
)

type variants struct{ language.BaseLang }

func (*variants) Name() string { return "variants" }

func (*variants) Kinds() map[string]rule.KindInfo {
	srcs := map[string]bool{"srcs": true}
	return map[string]rule.KindInfo{"filegroup": {NonEmptyAttrs: srcs, MergeableAttrs: srcs}}
}

func (*variants) GenerateRules(args language.GenerateArgs) (result language.GenerateResult) {
	files := map[string][]string{}
	for _, file := range args.RegularFiles {
		if rest, ok := strings.CutPrefix(file, "src/"); ok {
			layer, _, _ := strings.Cut(rest, "/")
			files[layer] = append(files[layer], file)
		}
	}
	if len(files) == 0 {
		return result
	}
	for _, list := range files {
		slices.Sort(list)
	}
	add := func(name string, srcs []string) {
		group := rule.NewRule("filegroup", name)
		group.SetAttr("srcs", srcs)
		if strings.HasPrefix(name, "browser") && layerOfUnit[name] != "" {
			group.SetAttr("tags", []string{path.Base(args.Rel)})
		}
		result.Gen = append(result.Gen, group)
	}
	for _, name := range unitNames {
		add(name, files[layerOfUnit[name]])
	}
	for _, name := range projectionNames {
		add(name, projections[name])
	}
	result.Imports = make([]any, len(result.Gen))
	return result
}

func main() {
	dir, err := os.Getwd()
	if err == nil {
		err = update.Run(context.Background(), []language.Language{&variants{}}, dir, os.Args[1:])
	}
	if err != nil {
		log.Fatal(err)
	}
}
