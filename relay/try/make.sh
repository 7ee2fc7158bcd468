#!/bin/sh
# Makes the clip and poster of the /try page. Needs ffmpeg and the DejaVu fonts; the results are committed.
set -e
cd "$(dirname "$0")"
text="drawtext=font=DejaVu Sans Mono:x=(w-tw)/2"
clock='%{eif\:trunc(t/60)\:d}\:%{eif\:mod(t,60)\:d\:2}'
ffmpeg -v error -y \
  -f lavfi -i "color=0x1b2140:size=640x360:rate=2" \
  -f lavfi -i "aevalsrc='0.05*sin(2*PI*330*t)*exp(-9*mod(t,2))':sample_rate=16000" \
  -vf "$text:y=120:fontsize=130:fontcolor=white:text='$clock',$text:y=60:fontsize=30:fontcolor=0xffc46b:text=Couchkey" \
  -t 240 -c:v libvpx-vp9 -crf 48 -b:v 0 -g 20 -c:a libopus -b:a 6k -frame_duration 60 \
  -cues_to_front 1 -fflags +bitexact -map_metadata -1 clip.webm
ffmpeg -v error -y -i clip.webm -frames:v 1 -q:v 6 -flags +bitexact poster.jpg
