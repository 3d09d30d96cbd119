#!/bin/sh
# From pictures to a model, its gain, a stream and a C header, with the dttplus command.
# Usage: command.sh TRAIN TEST      each a picture or a video
set -eu
dttplus extract "$1" train.npz --sizes 8,16
dttplus train train.npz model.json --candidates 2 --rounds 0
dttplus compare "$2" --model model.json --output results.csv
dttplus encode "$2" test.266 --qp 32 --model model.json
dttplus inspect test.266 --model model.json --output blocks.svg
dttplus decode test.266 test.y4m --model model.json
dttplus export model.json kernels.h
# A plain H.266 stream, through pipes:
dttplus encode - - --preset fast <"$2" | dttplus decode - - >plain.y4m
