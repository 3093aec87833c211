// Package js reads the imports of TypeScript and JavaScript.
package js

import (
	"path"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/infer/imports"
	"github.com/vsgen/vsgen/internal/manifest/npm"
)

// Language is TypeScript and JavaScript.
var Language = imports.Language{
	Name:               "TypeScript",
	Extensions:         npm.Extensions,
	Scan:               scan,
	Provides:           func(file imports.File) string { return moduleOf(path.Join(file.Package, file.Relative)) },
	Project:            imports.Project{Manifest: npm.PackageFile, NameIn: npm.NameIn, Provides: asPackage},
	Declarations:       []string{".d.ts", ".d.mts", ".d.cts"},
	NewResolver:        newResolver,
	Separator:          "/",
	IsCompiledTogether: true,
}

// moduleOf returns what a source, its script and its declaration have in common, as a.ts, a.js and a.d.ts do.
func moduleOf(file string) string {
	extension := path.Ext(file)
	if !slices.Contains(npm.Extensions, extension) {
		return file
	}
	stem := strings.TrimSuffix(strings.TrimSuffix(file, extension), ".d")
	if flavour := extension[1]; flavour == 'm' || flavour == 'c' {
		return stem + "." + string(flavour) + "js"
	}
	return stem
}

// asPackage makes the name of a package differ from that of any module.
func asPackage(name string) string { return "\x00" + name }

type resolver struct {
	mappings
	project    *npm.Project
	conditions []string
}

func newResolver(unit imports.Unit) imports.Resolver {
	project := npm.Open(unit.Manifests(), unit.Package())
	return &resolver{mappingsOf(unit, project), project, unit.Conditions()}
}

func isRelative(name string) bool {
	return name == "." || name == ".." || strings.HasPrefix(name, "./") || strings.HasPrefix(name, "../")
}

func (r *resolver) Places(places []imports.Place, from imports.File, imp imports.Import) []imports.Place {
	name, _, _ := strings.Cut(imp.Name, "?") // a bundler's query
	if isRelative(name) {
		entry := r.replacement(path.Join(path.Dir(from.Path), name))
		if entry != "" && !slices.Contains(r.project.Own().Origins(entry), moduleOf(from.Path)) {
			return r.appendOrigins(places, entry)
		}
		places = appendPaths(places, path.Join(path.Dir(from.Path), name))
		overlaid := path.Join(from.Package, path.Dir(from.Relative), name)
		return append(places, imports.Place{Key: moduleOf(overlaid)}, imports.Place{Key: path.Join(overlaid, "index")})
	}
	for _, mapped := range r.apply(name) {
		places = appendPaths(places, mapped)
	}
	for _, entry := range r.entriesFor(name) {
		places = r.appendOrigins(places, entry)
	}
	top, installed := r.Distribution(name)
	foreign := func(key string, isFallback bool) {
		places = append(places, imports.Place{Key: key, IsForeign: true, IsFallback: isFallback})
	}
	hasSubpath := top != "" && name != top
	if hasSubpath {
		foreign(asPackage(moduleOf(name)), false)
		foreign(asPackage(name+"/index"), false)
	}
	foreign(asPackage(top), hasSubpath) // its exports may map a subpath to any file
	// What a package.json asks for is not the directory that happens to have its name.
	if !installed {
		foreign(moduleOf(name), false)
		foreign(name+"/index", false)
	}
	return places
}

// appendPaths appends the files that the compiler tries for a path.
func appendPaths(places []imports.Place, file string) []imports.Place {
	add := func(stem string, endings ...string) {
		for _, ending := range endings {
			places = append(places, imports.Place{Key: stem + ending, IsPath: true})
		}
	}
	plain := []string{".ts", ".tsx", ".d.ts", ".js", ".jsx"}
	switch extension := path.Ext(file); extension {
	case ".js", ".jsx", ".ts", ".tsx":
		add(strings.TrimSuffix(file, extension), plain...)
	case ".mjs", ".mts":
		add(strings.TrimSuffix(file, extension), ".mts", ".d.mts", ".mjs")
	case ".cjs", ".cts":
		add(strings.TrimSuffix(file, extension), ".cts", ".d.cts", ".cjs")
	default:
		add(file, "")
		add(file, plain...)
		add(file, ".json")
		add(path.Join(file, "index"), plain...)
	}
	return places
}

// meant returns the name of another package that the unit's package.json has for a name with "#", or else the name.
func (r *resolver) meant(name string) string {
	if entries := r.entriesFor(name); strings.HasPrefix(name, "#") && entries != nil && !isRelative(entries[0]) {
		return entries[0]
	}
	return name
}

func (r *resolver) IsStandard(imp imports.Import) (isStandard, comesLast bool) {
	name := r.meant(imp.Name)
	top, _, _ := strings.Cut(name, "/")
	// A package.json is in no set, and the rules bring it along.
	return strings.Contains(top, ":") || standard[name] || isRelative(name) && path.Base(name) == npm.PackageFile, false
}

func (r *resolver) Distribution(name string) (string, bool) {
	return npm.PackageOf(r.meant(name)), r.Declared(name).Name != ""
}

func (r *resolver) Declared(name string) imports.Requirement {
	top := npm.PackageOf(r.meant(name))
	for _, name := range []string{top, npm.TypesOf(top)} {
		if pkg, _ := r.project.Declarer(name); pkg != nil && top != "" {
			return imports.Requirement{Name: name, Dir: pkg.Dir, IsSure: true}
		}
	}
	return imports.Requirement{}
}

// standard holds the modules of Node.js 24 that need no "node:". It takes any other name, even "punycode/", from node_modules.
var standard = imports.SetOf(`
	_http_agent _http_client _http_common _http_incoming _http_outgoing _http_server _stream_duplex _stream_passthrough
	_stream_readable _stream_transform _stream_wrap _stream_writable _tls_common _tls_wrap assert assert/strict
	async_hooks buffer child_process cluster console constants crypto dgram diagnostics_channel dns dns/promises domain
	events fs fs/promises http http2 https inspector inspector/promises module net os path path/posix path/win32
	perf_hooks process punycode querystring readline readline/promises repl stream stream/consumers stream/promises
	stream/web string_decoder sys timers timers/promises tls trace_events tty url util util/types v8 vm wasi
	worker_threads zlib`)
