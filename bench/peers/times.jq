(.placed | fromdateiso8601) as $placed
| {number, placed: $placed, due: ($placed + .address.zone * 86400 | strftime("%d %b %Y %H:%M"))}
