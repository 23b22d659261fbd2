#!/usr/bin/env bash
# Writes the Python stubs of the API into a folder, by default this one. On Debian it needs protobuf-compiler-grpc and
# libprotobuf-dev, and the stubs need python3-grpcio and python3-protobuf.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
api=$here/../../src/Api
out=${1:-$here}

# Google's annotations come with the package that the server is built from.
google=$(dotnet msbuild "$api" -restore -getProperty:PkgGoogle_Api_CommonProtos)/content/protos

protoc -I "$api" -I "$google" --python_out="$out" --grpc_python_out="$out" \
  --plugin=protoc-gen-grpc_python="$(command -v grpc_python_plugin)" \
  swarmorleans/v1/jobs.proto google/api/annotations.proto google/api/http.proto
