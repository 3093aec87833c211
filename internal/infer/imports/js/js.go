// Package js reads the imports of TypeScript and JavaScript.
package js

import (
	"path"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/infer/imports"
)

var extensions = []string{".ts", ".tsx", ".js", ".jsx", ".mts", ".mjs", ".cts", ".cjs"}

// Language is TypeScript and JavaScript.
var Language = imports.Language{
	Name:               "TypeScript",
	Extensions:         extensions,
	Scan:               scan,
	Provides:           func(file imports.File) string { return moduleOf(path.Join(file.Package, file.Relative)) },
	Project:            imports.Project{Manifest: "package.json", NameIn: projectName, Provides: asPackage},
	Declarations:       []string{".d.ts", ".d.mts", ".d.cts"},
	NewResolver:        newResolver,
	Separator:          "/",
	IsCompiledTogether: true,
}

// moduleOf returns what a source, its script and its declaration have in common, as a.ts, a.js and a.d.ts do.
func moduleOf(file string) string {
	extension := path.Ext(file)
	if !slices.Contains(extensions, extension) {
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

func projectName(data []byte) string { return decode[manifest](data).Name }

type resolver struct {
	mappings
	installed map[string]bool
}

func newResolver(unit imports.Unit) imports.Resolver {
	return &resolver{mappings: mappingsOf(unit), installed: installedFor(unit)}
}

func isRelative(name string) bool {
	return name == "." || name == ".." || strings.HasPrefix(name, "./") || strings.HasPrefix(name, "../")
}

func (r *resolver) Places(places []imports.Place, from imports.File, imp imports.Import) []imports.Place {
	name, _, _ := strings.Cut(imp.Name, "?") // a bundler's query
	if isRelative(name) {
		places = appendPaths(places, path.Join(path.Dir(from.Path), name))
		overlaid := path.Join(from.Package, path.Dir(from.Relative), name)
		return append(places, imports.Place{Key: moduleOf(overlaid)}, imports.Place{Key: path.Join(overlaid, "index")})
	}
	for _, mapped := range r.apply(name) {
		places = appendPaths(places, mapped)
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

func (*resolver) IsStandard(imp imports.Import) (isStandard, comesLast bool) {
	top, _, _ := strings.Cut(imp.Name, "/")
	// A package.json is in no set, and the rules bring it along.
	return strings.Contains(top, ":") || standard[imp.Name] || isRelative(imp.Name) && path.Base(imp.Name) == "package.json", false
}

func (r *resolver) Distribution(name string) (string, bool) {
	if isRelative(name) || strings.HasPrefix(name, "/") || strings.HasPrefix(name, "#") || strings.HasPrefix(name, "@/") {
		return "", false
	}
	top, rest, _ := strings.Cut(name, "/")
	if strings.HasPrefix(top, "@") {
		inner, _, _ := strings.Cut(rest, "/")
		top += "/" + inner
	}
	return top, r.installed[top] || r.installed["@types/"+top]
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
