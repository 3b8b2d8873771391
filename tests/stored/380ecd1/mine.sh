#!/bin/sh
# The last k edges.
echo "$3" > calls.log
sort -r "$1" | head -n "$2"
