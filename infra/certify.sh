#!/usr/bin/env bash
# Makes a new authority, and one certificate from it that is valid for two years: FOLDER/ca.crt, tls.crt and tls.key.
# The authority's key is not kept, so nobody can have it sign another.
# usage: certify.sh FOLDER [NAMES], with NAMES such as DNS:swarm.example,IP:127.0.0.1
set -euo pipefail
folder=${1:?usage: certify.sh FOLDER [NAMES]}
names=${2:-DNS:swarm}
mkdir "$folder"
cd "$folder"
trap 'rm -f ca.key' EXIT

certify() { openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 730 "$@"; }
certify -subj "/CN=swarm authority" -keyout ca.key -out ca.crt
certify -subj /CN=swarm -CA ca.crt -CAkey ca.key -keyout tls.key -out tls.crt \
  -addext basicConstraints=critical,CA:FALSE -addext extendedKeyUsage=serverAuth,clientAuth -addext "subjectAltName=$names"
