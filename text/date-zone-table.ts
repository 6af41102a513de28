// Written by scripts/ZoneNames.java with Java 17. Do not edit. date-zone-names.ts explains the format.

export const NAME_LINES = `Greenwich Mean Time=0,dn,0|GMT=dn,,0|Greenwich Mean Time|GMT|Greenwich Mean Time|GMT
Greenwich Mean Time|GMT|Ghana Summer Time=0,1,0|GHST=0,1,0|Ghana Mean Time=0,,0|GMT
East Africa Time=17,2,50|EAT=17,2,50|Eastern African Summer Time=17,2,50|EAST=eo,2,50|Eastern Africa Time=17,,50|EAT
Central European Standard Time=cu,cu,1o|CET=cu,cu,1o|Central European Summer Time=cu,cu,3c|CEST=cu,cu,3c|Central European Time=cu,ad,1o|CET
West Africa Standard Time=v,v,1o|WAT=v,v,1o|West Africa Summer Time=v,v,1o|WAST=v,v,1o|West Africa Time=v,,1o|WAT
Central Africa Time=12,o,3c|CAT=12,o,3c|Central African Summer Time=12,o,3c|CAST=12,o,3c|Central Africa Time|CAT
Eastern European Standard Time=c2,c2,3c|EET=c2,c2,3c|Eastern European Summer Time=c2,c2,50|EEST=c2,c2,50|Eastern European Time=c2,,3c|EET
Western European Time=9c,,0|WET=9c,ci,0|Western European Summer Time=9c,ci,1o|WEST=9c,ci,1o|Western European Time|WET
South Africa Standard Time=p,13,3c|SAST=p,13,3c|South Africa Summer Time=p,13,3c|SAST|South Africa Time=p,,3c|SAT=p,,3c
Central Africa Time|CAT|Western African Time=12,,1o|WAT|Central African Time=12,,1o|CAT
Hawaii-Aleutian Standard Time=ey,ey,-go|HAST=ey,1i,-go|Hawaii-Aleutian Daylight Time=ey,ey,-go|HADT=ey,1i,-f0|Hawaii-Aleutian Time=ey,,-go|HAT=ey,,-go
Alaska Standard Time=3w,1j,-f0|AKST=3w,1j,-f0|Alaska Daylight Time=3w,1j,-dc|AKDT=3w,1j,-dc|Alaska Time=3w,,-f0|AKT=3w,,-f0
Atlantic Standard Time=3g,3g,-6o|AST=3g,3g,-6o|Atlantic Daylight Time=3g,3g,-50|ADT=3g,3g,-50|Atlantic Time=3g,,-6o|AT=3g,,-6o
Brasilia Standard Time=5j,5j,-50|BRT=5j,5j,-50|Brasilia Summer Time=5j,5j,-50|BRST=5j,5j,-50|Brasilia Time=5j,,-50|BRT
Argentina Standard Time=1n,3v,-50|ART=1n,3v,-50|Argentina Summer Time=1n,3v,-50|ARST=1n,3v,-50|Argentina Time=1n,,-50|ART
Paraguay Standard Time=21,21,-50|PYT=21,21,-50|Paraguay Summer Time=21,21,-50|PYST=21,21,-50|Paraguay Time=21,,-50|PYT
Eastern Standard Time=4p,4p,-8c|EST=4p,4p,-8c|Eastern Daylight Time=4p,4p,-6o|EDT=4p,4p,-6o|Eastern Time=4p,,-8c|ET=4p,,-8c
Central Standard Time=2l,2l,-a0|CST=2l,2l,-a0|Central Daylight Time=2l,2l,-8c|CDT=2l,2l,-8c|Central Time=2l,,-a0|CT=2l,,-a0
Amazon Standard Time=48,2s,-6o|AMT=48,99,6o|Amazon Summer Time=48,2s,-6o|AMST=48,99,6o|Amazon Time=48,,-6o|AMT
Colombia Standard Time=2b,2b,-8c|COT=2b,2b,-8c|Colombia Summer Time=2b,2b,-8c|COST=2b,2b,-8c|Colombia Time=2b,,-8c|COT
Mountain Standard Time=2x,2x,-bo|MST=2x,2x,-bo|Mountain Daylight Time=2x,2x,-a0|MDT=2x,2x,-a0|Mountain Time=2x,,-bo|MT=cr,,-bo
Venezuela Time=2h,2h,-6o|VET=2h,2h,-6o|Venezuela Summer Time=2h,2h,-6o|VEST=2h,2h,-6o|Venezuela Time|VET
French Guiana Time=2j,2j,-50|GFT=2j,2j,-50|French Guiana Summer Time=2j,2j,-50|GFST=2j,2j,-50|French Guiana Time|GFT
Acre Standard Time=5d,31,-8c|ACT=5d,31,fu|Acre Summer Time=5d,31,-8c|ACST=5d,9s,fu|Acre Time=5d,,-8c|ACT
Pacific Standard Time=43,43,-dc|PST=43,43,-dc|Pacific Daylight Time=43,43,-bo|PDT=43,43,-bo|Pacific Time=43,,-dc|PT=43,,-dc
West Greenland Standard Time=4w,,-3c|WGT=4w,38,-3c|West Greenland Summer Time=4w,,-1o|WGST=4w,38,-1o|West Greenland Time=4w,,-3c|WGT
Ecuador Time=3e,3e,-8c|ECT=3e,3e,-8c|Ecuador Summer Time=3e,3e,-8c|ECST=3e,3e,-8c|Ecuador Time|ECT
Guyana Time=3f,3f,-6o|GYT=3f,3f,-6o|Guyana Summer Time=3f,3f,-6o|GYST=3f,3f,-6o|Guyana Time|GYT
Cuba Standard Time=3h,3h,-8c|CST|Cuba Daylight Time=3h,3h,-6o|CDT|Cuba Time=3h,,-8c|CT
Mexican Pacific Standard Time=4c,4c,-bo|MST|Mexican Pacific Daylight Time=4c,4c,-bo|MDT|Mexican Pacific Time=4c,,-bo|MT
Bolivia Time=41,41,-6o|BOT=41,41,-6o|Bolivia Summer Time=41,41,-6o|BOST=41,41,-6o|Bolivia Time|BOT
Peru Standard Time=42,42,-8c|PET=42,42,-8c|Peru Summer Time=42,42,-8c|PEST=42,42,-8c|Peru Time=42,,-8c|PET
St. Pierre & Miquelon Standard Time=4i,4i,-50|PMST=4i,4i,-50|St. Pierre & Miquelon Daylight Time=4i,4i,-3c|PMDT=4i,4i,-3c|St. Pierre & Miquelon Time=4i,,-50|PMT=4i,,-50
Uruguay Standard Time=4l,4l,-50|UYT=4l,4l,-50|Uruguay Summer Time=4l,4l,-50|UYST=4l,4l,-50|Uruguay Time=4l,,-50|UYT
Fernando de Noronha Standard Time=4s,4s,-3c|FNT=4s,4s,-3c|Fernando de Noronha Summer Time=4s,4s,-3c|FNST=4s,4s,-3c|Fernando de Noronha Time=4s,,-3c|FNT
Suriname Time=50,50,-50|SRT=50,50,-50|Suriname Summer Time=50,50,-50|SRST=50,50,-50|Suriname Time|SRT
Punta Arenas Standard Time=57,57,-50|GMT-03:00|Punta Arenas Standard Time|GMT-03:00|Punta Arenas Time=57,,-50|GMT-03:00
Northwest Mexico Standard Time=5x,5f,-dc|PST|Northwest Mexico Daylight Time=5x,5f,-bo|PDT|Northwest Mexico Time=5x,,-dc|PT
Chile Standard Time=5h,5h,-6o|CLT=6c,5h,-6o|Chile Summer Time=6c,5h,-50|CLST=6c,5h,-50|Chile Time=6c,6c,-6o|CLT
East Greenland Standard Time=5k,,-3c|EGT=5k,5k,-3c|East Greenland Summer Time=5k,,-1o|EGST=5k,5k,-1o|East Greenland Time=5k,,-3c|EGT
Newfoundland Standard Time=5o,5o,-5u|NST=5o,5o,-5u|Newfoundland Daylight Time=5o,5o,-46|NDT=5o,5o,-46|Newfoundland Time=5o,,-5u|NT=5o,,-5u
Casey Time=66,66,dc|AWST=a1,a1,dc|Australian Western Daylight Time=a1,a1,dc|AWDT=a1,a1,dc|Australian Western Time=66,,dc|AWT=a1,,dc
Davis Time=67,67,bo|DAVT=67,67,bo|Davis Summer Time=67,67,bo|DAVST=67,67,bo|Davis Time|DAVT
Dumont-d’Urville Time=fg,68,go|DDUT=fg,68,go|Dumont-d'Urville Summer Time=fg,68,go|DDUST=fg,68,go|Dumont-d'Urville Time=fg,,go|DDUT
Australian Eastern Standard Time=a4,a4,go|AEST=a4,a4,go|Australian Eastern Daylight Time=a4,a4,ic|AEDT=a4,a4,ic|Eastern Australia Time=a4,,go|AET=a4,,go
Mawson Time=6a,6a,8c|MAWT=6a,6a,8c|Mawson Summer Time=6a,6a,8c|MAWST=6a,6a,8c|Mawson Time|MAWT
New Zealand Standard Time=ek,ek,k0|NZST=ek,ek,k0|New Zealand Daylight Time=ek,ek,lo|NZDT=ek,ek,lo|New Zealand Time=ek,,k0|NZT=ek,,k0
Chile Time|CLT|Chile Summer Time|CLST|Chile Time|CLT
Rothera Time=6d,6d,-50|ROTT=6d,6d,-50|Rothera Summer Time=6d,6d,-50|ROTST=6d,6d,-50|Rothera Time|ROTT
Syowa Time=8i,6f,50|SYOT=8i,6f,50|Syowa Summer Time=8i,6f,50|SYOST=8i,6f,50|Syowa Time|SYOT
Greenwich Mean Time|GMT|Central European Summer Time|CEST|Troll Time=0,,0|ATT=0,,0
Vostok Time=6h,6h,8c|VOST=6h,6h,8c|Vostok Summer Time=6h,,8c|VOSST=6h,6h,8c|Vostok Time|VOST
Arabian Standard Time=8i,6j,50|AST|Arabian Daylight Time=8i,6j,50|ADT|Arabian Time=8i,,50|AT
East Kazakhstan Time=6k,,8c|ALMT=6k,6k,8c|Alma-Ata Summer Time=6k,6k,8c|ALMST=6k,6k,8c|Alma-Ata Time=6k,,8c|ALMT
Anadyr Standard Time=6m,6m,k0|ANAT=6m,6m,k0|Anadyr Summer Time=6m,6m,k0|ANAST=6m,6m,k0|Anadyr Time=6m,,k0|ANAT
West Kazakhstan Time=6o,8a,8c|AQTT=6o,6n,8c|Aqtau Summer Time=6o,6n,8c|AQTST=6o,6n,8c|Aqtau Time=6o,,8c|AQTT
West Kazakhstan Time|AQTT|Aqtobe Summer Time=6o,6o,8c|AQTST|Aqtobe Time=6o,,8c|AQTT
Turkmenistan Standard Time=6p,6p,8c|TMT=6p,6p,8c|Turkmenistan Summer Time=6p,6p,8c|TMST=6p,6p,8c|Turkmenistan Time=6p,,8c|TMT
West Kazakhstan Time|GMT+05:00|Atyrau Daylight Time=6o,6r,8c|GMT+05:00|Atyrau Time=6o,,8c|GMT+05:00
Azerbaijan Standard Time=6u,6u,6o|AZT=6u,6u,6o|Azerbaijan Summer Time=6u,6u,6o|AZST=6u,6u,6o|Azerbaijan Time=6u,,6o|AZT
Indochina Time=6v,8j,bo|ICT=6v,8j,bo|Indochina Summer Time=6v,8j,bo|ICST=6v,8j,bo|Indochina Time|ICT
Barnaul Standard Time=6w,6w,bo|GMT+07:00|Barnaul Daylight Time=6w,6w,bo|GMT+07:00|Barnaul Time=6w,,bo|GMT+07:00
Kyrgyzstan Time=6y,6y,a0|KGT=6y,6y,a0|Kirgizstan Summer Time=6y,6y,a0|KGST=6y,6y,a0|Kirgizstan Time=6y,,a0|KGT
Brunei Darussalam Time=7y,6z,dc|BNT=7y,6z,dc|Brunei Summer Time=7y,6z,dc|BNST=7y,6z,dc|Brunei Time=7y,,dc|BNT
India Standard Time=7v,75,96|IST=0,7n,3c|India Daylight Time=7v,75,96|IDT=7v,7n,50|India Time=7v,,96|IT=0,,3c
Yakutsk Standard Time=96,71,f0|YAKT=96,71,f0|Yakutsk Summer Time=96,71,f0|YAKST=96,71,f0|Yakutsk Time=96,,f0|YAKT
Ulaanbaatar Standard Time=90,72,dc|CHOT=90,72,dc|Ulaanbaatar Summer Time=90,72,dc|CHOST=90,72,dc|Ulaanbaatar Time=90,,dc|CHOT
China Standard Time=8n,8n,dc|CST|China Daylight Time=8n,8n,dc|CDT|China Time=8n,,dc|CT
Bangladesh Standard Time=78,78,a0|BDT=78,78,a0|Bangladesh Summer Time=78,78,a0|BDST=78,78,a0|Bangladesh Time=78,,a0|BDT
East Timor Time=79,,f0|TLT=79,79,f0|Timor-Leste Summer Time=79,79,f0|TLST=79,79,f0|Timor-Leste Time=79,,f0|TLT
Gulf Standard Time=7a,7a,6o|GST=9j,7a,6o|Gulf Daylight Time=7a,7a,6o|GDT=9j,7a,6o|Gulf Time=7a,,6o|GT=9j,,6o
Tajikistan Time=7b,7b,8c|TJT=7b,7b,8c|Tajikistan Summer Time=7b,7b,8c|TJST=7b,7b,8c|Tajikistan Time|TJT
Eastern European Time|EET|Eastern European Summer Time|EEST|Eastern European Time|EET
Hong Kong Standard Time=7h,7h,dc|HKT=7h,7h,dc|Hong Kong Summer Time=7h,7h,dc|HKST=7h,7h,dc|Hong Kong Time=7h,,dc|HKT
Hovd Standard Time=7i,7i,bo|HOVT=7i,7i,bo|Hovd Summer Time=7i,7i,bo|HOVST=7i,7i,bo|Hovd Time=7i,,bo|HOVT
Irkutsk Standard Time=7j,7j,dc|IRKT=7j,7j,dc|Irkutsk Summer Time=7j,7j,dc|IRKST=7j,7j,dc|Irkutsk Time=7j,,dc|IRKT
Turkey Time=cc,cc,50|TRT=cc,cc,50|Turkey Summer Time=cc,cc,50|TRST=cc,cc,50|Turkey Time|TRT
Western Indonesia Time=7l,7l,bo|WIB=7l,7l,bo|West Indonesia Summer Time=7l,7l,bo|WIST=7l,7l,bo|West Indonesia Time=7l,,bo|WIB
Eastern Indonesia Time=7m,,f0|WIT=7m,7m,f0|East Indonesia Summer Time=7m,,f0|EIST=7m,7m,f0|East Indonesia Time=7m,,f0|WIT
Israel Standard Time=7n,7n,3c|IST|Israel Daylight Time=7n,7n,50|IDT|Israel Time=7n,,3c|IT
Afghanistan Time=7o,7o,7i|AFT=7o,7o,7i|Afghanistan Summer Time=7o,7o,7i|AFST=7o,7o,7i|Afghanistan Time|AFT
Petropavlovsk-Kamchatski Standard Time=7p,,k0|PETT=7p,,k0|Petropavlovsk-Kamchatski Summer Time=7p,,k0|PETST=7p,,k0|Petropavlovsk-Kamchatski Time=7p,,k0|PETT
Pakistan Standard Time=7q,7q,8c|PKT=7q,7q,8c|Pakistan Summer Time=7q,7q,8c|PKST=7q,7q,8c|Pakistan Time=7q,,8c|PKT
Xinjiang Standard Time=92,7r,a0|XJT=92,7r,a0|Xinjiang Daylight Time=92,7r,a0|XJDT=92,7r,a0|Xinjiang Time=92,,a0|XJT
Nepal Time=7s,7t,9l|NPT=7s,7t,9l|Nepal Summer Time=7s,7t,9l|NPST=7s,7t,9l|Nepal Time|NPT
Krasnoyarsk Standard Time=7w,7w,bo|KRAT=7w,7w,bo|Krasnoyarsk Summer Time=7w,7w,bo|KRAST=7w,7w,bo|Krasnoyarsk Time=7w,,bo|KRAT
Malaysia Time=7y,7y,dc|MYT=7y,7y,dc|Malaysia Summer Time=7y,7y,dc|MYST=7y,7y,dc|Malaysia Time|MYT
Magadan Standard Time=82,82,ic|MAGT=82,82,ic|Magadan Summer Time=82,82,ic|MAGST=82,82,ic|Magadan Time=82,,ic|MAGT
Central Indonesia Time=83,83,dc|WITA=83,,dc|Central Indonesia Summer Time=83,83,dc|CIST=83,83,dc|Central Indonesia Time|WITA
Philippine Standard Time=84,84,dc|PST|Philippine Summer Time=84,84,dc|PDT|Philippine Time=84,,dc|PT
Novosibirsk Standard Time=88,88,bo|NOVT=88,88,bo|Novosibirsk Summer Time=88,88,bo|NOVST=88,88,bo|Novosibirsk Time=88,,bo|NOVT
Omsk Standard Time=89,89,a0|OMST=89,89,a0|Omsk Summer Time=89,89,a0|OMSST=89,89,a0|Omsk Time=89,,a0|OMST
West Kazakhstan Time|ORAT=6o,8a,8c|Oral Summer Time=6o,8a,8c|ORAST=6o,8a,8c|Oral Time=6o,,8c|ORAT
Korean Standard Time=8m,8m,f0|KST=8m,8m,f0|Korean Daylight Time=8m,8m,f0|KDT=8m,8m,f0|Korean Time=8m,,f0|KT=8m,,f0
East Kazakhstan Time|QOST=6k,8f,8c|Kostanay Summer Time=6k,8f,8c|QOSST=6k,8f,8c|Kostanay Time=6k,,8c|QOST
West Kazakhstan Time|QYZT=6o,8g,8c|Qyzylorda Summer Time=6o,8g,8c|QYZST=6o,8g,8c|Qyzylorda Time=6o,,8c|QYZT
Myanmar Time=97,8h,au|MMT=97,8h,au|Myanmar Summer Time=97,8h,au|MMST=97,8h,au|Myanmar Time|MMT
Sakhalin Standard Time=8k,8k,ic|SAKT=8k,8k,ic|Sakhalin Summer Time=8k,8k,ic|SAKST=8k,8k,ic|Sakhalin Time=8k,,ic|SAKT
Uzbekistan Standard Time=8r,8r,8c|UZT=8r,8r,8c|Uzbekistan Summer Time=8r,8r,8c|UZST=8r,8r,8c|Uzbekistan Time=8r,,8c|UZT
Singapore Standard Time=8o,8o,dc|SGT=8o,8o,dc|Singapore Summer Time=8o,8o,dc|SGST=8o,8o,dc|Singapore Time=8o,,dc|SGT
Srednekolymsk Time=8p,8p,ic|SRET=8p,8p,ic|Srednekolymsk Daylight Time=8p,8p,ic|SREDT=8p,8p,ic|Srednekolymsk Time|SRET
Taipei Standard Time=8q,8q,dc|CST|Taipei Daylight Time=8q,8q,dc|CDT|Taipei Time=8q,,dc|CT
Georgia Standard Time=8s,8s,6o|GET=8s,8s,6o|Georgia Summer Time=8s,8s,6o|GEST=8s,8s,6o|Georgia Time=8s,,6o|GET
Iran Standard Time=8t,8t,5u|IRST=8t,8t,5u|Iran Daylight Time=8t,8t,5u|IRDT=8t,8t,5u|Iran Time=8t,,5u|IRT=8t,,5u
Bhutan Time=8w,8w,a0|BTT=8w,8w,a0|Bhutan Summer Time=8w,8w,a0|BTST=8w,8w,a0|Bhutan Time|BTT
Japan Standard Time=8x,8x,f0|JST=8x,8x,f0|Japan Daylight Time=8x,8x,f0|JDT=8x,8x,f0|Japan Time=8x,,f0|JT=8x,,f0
Tomsk Standard Time=8y,8y,bo|GMT+07:00|Tomsk Daylight Time=8y,8y,bo|GMT+07:00|Tomsk Time=8y,,bo|GMT+07:00
Ulaanbaatar Standard Time|ULAT=90,90,dc|Ulaanbaatar Summer Time|ULAST=90,90,dc|Ulaanbaatar Time|ULAT
Vladivostok Standard Time=95,93,go|VLAT=95,93,go|Vladivostok Summer Time=95,93,go|VLAST=95,93,go|Vladivostok Time=95,,go|VLAT
Yekaterinburg Standard Time=98,98,8c|YEKT=98,98,8c|Yekaterinburg Summer Time=98,98,8c|YEKST=98,98,8c|Yekaterinburg Time=98,,8c|YEKT
Armenia Standard Time=99,99,6o|AMT|Armenia Summer Time=99,99,6o|AMST|Armenia Time=99,,6o|AMT
Azores Standard Time=9a,9a,-1o|AZOT=9a,9a,-1o|Azores Summer Time=9a,9a,0|AZOST=9a,9a,0|Azores Time=9a,,-1o|AZOT
Western European Standard Time=9c,ci,0|WET|Western European Summer Time|WEST|Western European Time|WET
Cape Verde Standard Time=9d,9d,-1o|CVT=9d,9d,-1o|Cape Verde Summer Time=9d,9d,-1o|CVST=9d,9d,-1o|Cape Verde Time=9d,,-1o|CVT
South Georgia Time=9j,9j,-3c|GST|South Georgia Daylight Time=9j,9j,-3c|GDT|South Georgia Time|GT
Falkland Islands Standard Time=9l,9l,-50|FKT=9l,9l,-50|Falkland Islands Summer Time=9l,9l,-50|FKST=9l,9l,-50|Falkland Islands Time=9l,,-50|FKT
Australian Central Standard Time=9n,9s,fu|ACST|Australian Central Daylight Time=9n,9s,fu|ACDT=9n,9s,fu|Central Australia Time=9n,,fu|ACT
Australian Central Western Standard Time=9t,9t,el|ACWST=9t,9t,el|Australian Central Western Daylight Time=9t,9t,el|ACWDT=9t,9t,el|Australian Central Western Time=9t,,el|ACWT=9t,,el
Lord Howe Standard Time=9x,9x,hi|LHST=9x,9x,hi|Lord Howe Daylight Time=9x,9x,ic|LHDT=9x,9x,ic|Lord Howe Time=9x,,hi|LHT=9x,,hi
Australian Western Standard Time=a1,a1,dc|AWST|Australian Western Daylight Time|AWDT|Western Australia Time=a1,,dc|AWT
Central European Time|CET|Central European Summer Time|CEST|Central European Time|CET
Easter Island Standard Time=eo,,-a0|EAST|Easter Island Summer Time=eo,,-8c|EASST=eo,eo,-8c|Easter Island Time=eo,,-a0|EAST
Greenwich Mean Time|GMT|Irish Standard Time=0,c7,1o|IST|Irish Time=0,,0|IT
GMT-01:00|GMT-01:00|GMT-01:00|GMT-01:00|GMT-01:00|GMT-01:00
GMT-10:00|GMT-10:00|GMT-10:00|GMT-10:00|GMT-10:00|GMT-10:00
GMT-11:00|GMT-11:00|GMT-11:00|GMT-11:00|GMT-11:00|GMT-11:00
GMT-12:00|GMT-12:00|GMT-12:00|GMT-12:00|GMT-12:00|GMT-12:00
GMT-02:00|GMT-02:00|GMT-02:00|GMT-02:00|GMT-02:00|GMT-02:00
GMT-03:00|GMT-03:00|GMT-03:00|GMT-03:00|GMT-03:00|GMT-03:00
GMT-04:00|GMT-04:00|GMT-04:00|GMT-04:00|GMT-04:00|GMT-04:00
GMT-05:00|GMT-05:00|GMT-05:00|GMT-05:00|GMT-05:00|GMT-05:00
GMT-06:00|GMT-06:00|GMT-06:00|GMT-06:00|GMT-06:00|GMT-06:00
GMT-07:00|GMT-07:00|GMT-07:00|GMT-07:00|GMT-07:00|GMT-07:00
GMT-08:00|GMT-08:00|GMT-08:00|GMT-08:00|GMT-08:00|GMT-08:00
GMT-09:00|GMT-09:00|GMT-09:00|GMT-09:00|GMT-09:00|GMT-09:00
GMT+01:00|GMT+01:00|GMT+01:00|GMT+01:00|GMT+01:00|GMT+01:00
GMT+10:00|GMT+10:00|GMT+10:00|GMT+10:00|GMT+10:00|GMT+10:00
GMT+11:00|GMT+11:00|GMT+11:00|GMT+11:00|GMT+11:00|GMT+11:00
GMT+12:00|GMT+12:00|GMT+12:00|GMT+12:00|GMT+12:00|GMT+12:00
GMT+13:00|GMT+13:00|GMT+13:00|GMT+13:00|GMT+13:00|GMT+13:00
GMT+14:00|GMT+14:00|GMT+14:00|GMT+14:00|GMT+14:00|GMT+14:00
GMT+02:00|GMT+02:00|GMT+02:00|GMT+02:00|GMT+02:00|GMT+02:00
GMT+03:00|GMT+03:00|GMT+03:00|GMT+03:00|GMT+03:00|GMT+03:00
GMT+04:00|GMT+04:00|GMT+04:00|GMT+04:00|GMT+04:00|GMT+04:00
GMT+05:00|GMT+05:00|GMT+05:00|GMT+05:00|GMT+05:00|GMT+05:00
GMT+06:00|GMT+06:00|GMT+06:00|GMT+06:00|GMT+06:00|GMT+06:00
GMT+07:00|GMT+07:00|GMT+07:00|GMT+07:00|GMT+07:00|GMT+07:00
GMT+08:00|GMT+08:00|GMT+08:00|GMT+08:00|GMT+08:00|GMT+08:00
GMT+09:00|GMT+09:00|GMT+09:00|GMT+09:00|GMT+09:00|GMT+09:00
Coordinated Universal Time=bq,gm,0|UTC=gm,gm,0|Coordinated Universal Time|UTC|Coordinated Universal Time|UTC
Astrakhan Standard Time=bv,,6o|GMT+04:00|Astrakhan Standard Time|GMT+04:00|Astrakhan Time=bv,,6o|GMT+04:00
Greenwich Mean Time|GMT|British Summer Time=0,cd,1o|BST=el,cd,1o|British Time=0,,0|BT=el,,0
Moscow Standard Time=cr,cp,50|MSK=cr,cp,50|Moscow Daylight Time=cg,cg,50|MSD=cr,cp,50|Moscow Time=cr,,50|MT
Moscow Standard Time|MSK|Moscow Summer Time=cr,cp,50|MSD|Moscow Time|MT
Samara Standard Time=cz,cz,6o|SAMT=cz,cz,6o|Samara Summer Time=cz,cz,6o|SAMST=cz,cz,6o|Samara Time=cz,,6o|SAMT
Saratov Standard Time=d2,d2,6o|GMT+04:00|Saratov Standard Time|GMT+04:00|Saratov Time=d2,,6o|GMT+04:00
Ulyanovsk Standard Time=da,da,6o|GMT+04:00|Ulyanovsk Standard Time|GMT+04:00|Ulyanovsk Time=da,,6o|GMT+04:00
Volgograd Standard Time=dg,dg,50|MSK|Volgograd Summer Time=dg,dg,50|MSD|Volgograd Time=dg,,50|MT
Indian Ocean Time=dt,dt,a0|IOT=dt,dt,a0|Indian Ocean Territory Summer Time=dt,dt,a0|IOST=dt,dt,a0|Indian Ocean Territory Time=dt,,a0|IOT
Christmas Island Time=6v,du,bo|CXT=6v,du,bo|Christmas Island Summer Time=6v,du,bo|CXST=6v,du,bo|Christmas Island Time|CIT=6v,,bo
Cocos Islands Time=97,dv,au|CCT=97,dv,au|Cocos Islands Summer Time=97,dv,au|CCST=97,dv,au|Cocos Islands Time|CCT
French Southern & Antarctic Time=dz,dx,8c|TFT=dz,dx,8c|French Southern & Antarctic Lands Summer Time=dz,dx,8c|TFST=dz,dx,8c|French Southern & Antarctic Lands Time=dz,,8c|TFT
Seychelles Time=7a,dy,6o|SCT=7a,dy,6o|Seychelles Summer Time=7a,dy,6o|SCST=7a,dy,6o|Seychelles Time|SCT
Maldives Time=dz,dz,8c|MVT=dz,dz,8c|Maldives Summer Time=dz,dz,8c|MVST=dz,dz,8c|Maldives Time|MVT
Mauritius Standard Time=e0,e0,6o|MUT=e0,e0,6o|Mauritius Summer Time=e0,e0,6o|MUST=e0,e0,6o|Mauritius Time=e0,,6o|MUT
Réunion Time=7a,e2,6o|RET=7a,e2,6o|Reunion Summer Time=7a,e2,6o|REST=7a,e2,6o|Reunion Time=7a,,6o|RET
Marshall Islands Time=fl,f4,k0|MHT=fl,f4,k0|Marshall Islands Summer Time=fl,f4,k0|MHST=fl,f4,k0|Marshall Islands Time|MHT
Middle Europe Time=cu,e9,1o|MET=cu,e9,1o|Middle Europe Summer Time=cu,e9,3c|MEST=cu,e9,3c|Middle Europe Time|MET
Chatham Standard Time=em,em,l9|CHAST=em,em,l9|Chatham Daylight Time=em,em,mx|CHADT=em,em,mx|Chatham Time=em,,l9|CHAT=em,,l9
Apia Standard Time=ej,ej,lo|WSST=ej,ej,lo|Apia Daylight Time=ej,ej,lo|WSDT=ej,ej,lo|Apia Time=ej,,lo|WST=ej,,lo
Bougainville Standard Time=el,el,ic|BST|Bougainville Daylight Time=el,el,ic|BST|Bougainville Time=el,,ic|BT
Chuuk Time=fg,fq,go|CHUT=fg,fq,go|Chuuk Summer Time=fg,fq,go|CHUST=fg,fq,go|Chuuk Time|CHUT
Vanuatu Standard Time=ep,ep,ic|VUT=ep,ep,ic|Vanuatu Summer Time=ep,ep,ic|VUST=ep,ep,ic|Vanuatu Time=ep,,ic|VUT
Phoenix Islands Time=f0,eq,lo|PHOT=f0,eq,lo|Phoenix Is. Summer Time=f0,eq,lo|PHOST=f0,eq,lo|Phoenix Is. Time=f0,,lo|PHOT
Tokelau Time=er,er,lo|TKT=er,er,lo|Tokelau Summer Time=er,er,lo|TKST=er,er,lo|Tokelau Time|TKT
Fiji Standard Time=es,es,k0|FJT=es,es,k0|Fiji Summer Time=es,es,k0|FJST=es,es,k0|Fiji Time=es,,k0|FJT
Tuvalu Time=fl,et,k0|TVT=fl,et,k0|Tuvalu Summer Time=fl,et,k0|TVST=fl,et,k0|Tuvalu Time|TVT
Galapagos Time=eu,eu,-a0|GALT=eu,eu,-a0|Galapagos Summer Time=eu,eu,-a0|GALST=eu,eu,-a0|Galapagos Time|GALT
Gambier Time=ev,g6,-f0|GAMT=ev,ev,-f0|Gambier Summer Time=ev,ev,-f0|GAMST=ev,ev,-f0|Gambier Time|GAMT
Solomon Islands Time=ew,ew,ic|SBT=ew,ew,ic|Solomon Is. Summer Time=ew,ew,ic|SBST=ew,ew,ic|Solomon Is. Time=ew,,ic|SBT
Chamorro Standard Time=ex,ex,go|ChST=ex,ex,go|Chamorro Daylight Time=ex,ex,go|ChDT=ex,ex,go|Chamorro Time=ex,,go|ChT=ex,,go
Hawaii-Aleutian Standard Time|HST=ey,ey,-go|Hawaii-Aleutian Daylight Time|HDT=ey,ey,-go|Hawaii-Aleutian Time|HST
Kanton Standard Time=f0,f0,lo|GMT+13:00|Kanton Daylight Time=f0,f0,lo|GMT+13:00|Kanton Time=f0,,lo|GMT+13:00
Line Islands Time=f1,f1,nc|LINT=f1,f1,nc|Line Is. Summer Time=f1,f1,nc|LINST=f1,f1,nc|Line Is. Time=f1,,nc|LINT
Kosrae Time=f2,f2,ic|KOST=f2,f2,ic|Kosrae Summer Time=f2,f2,ic|KOSST=f2,f2,ic|Kosrae Time|KOST
Marquesas Time=f5,f5,-fu|MART=f5,f5,-fu|Marquesas Summer Time=f5,f5,-fu|MARST=f5,f5,-fu|Marquesas Time|MART
Samoa Standard Time=fb,f6,-ic|SST=fb,f6,-ic|Samoa Daylight Time=fb,f6,-ic|SDT=fb,f6,-ic|Samoa Time=fb,,-ic|ST=fb,,-ic
Nauru Time=f7,f7,k0|NRT=f7,f7,k0|Nauru Summer Time=f7,f7,k0|NRST=f7,f7,k0|Nauru Time|NRT
Niue Time=f8,f8,-ic|NUT=f8,f8,-ic|Niue Summer Time=f8,f8,-ic|NUST=f8,f8,-ic|Niue Time|NUT
Norfolk Island Standard Time=f9,f9,ic|NFT=f9,f9,ic|Norfolk Island Daylight Time=f9,f9,k0|NFST=f9,f9,k0|Norfolk Island Time=f9,,ic|NFT
New Caledonia Standard Time=fa,fa,ic|NCT=fa,fa,ic|New Caledonia Summer Time=fa,fa,ic|NCST=fa,fa,ic|New Caledonia Time=fa,,ic|NCT
Palau Time=fc,fc,f0|PWT=fc,fc,f0|Palau Summer Time=fc,fc,f0|PWST=fc,fc,f0|Palau Time|PWT
Pitcairn Time=fd,g4,-dc|PST|Pitcairn Daylight Time=fd,fd,-dc|PDT|Pitcairn Time|PT
Ponape Time=ew,ff,ic|PONT=ew,ff,ic|Pohnpei Summer Time=ew,ff,ic|PONST=ew,ff,ic|Ponape Time|PONT
Papua New Guinea Time=fg,fg,go|PGT=fg,fg,go|Papua New Guinea Summer Time=fg,fg,go|PGST=fg,fg,go|Papua New Guinea Time|PGT
Cook Islands Standard Time=fh,fh,-go|CKT=fh,fh,-go|Cook Islands Half Summer Time=fh,fh,-go|CKHST=fh,fh,-go|Cook Islands Time=fh,,-go|CKT
Tahiti Time=fk,fk,-go|TAHT=fk,fk,-go|Tahiti Summer Time=fk,fk,-go|TAHST=fk,fk,-go|Tahiti Time|TAHT
Gilbert Islands Time=fl,fl,k0|GILT=fl,fl,k0|Gilbert Is. Summer Time=fl,fl,k0|GILST=fl,fl,k0|Gilbert Is. Time=fl,,k0|GILT
Tonga Standard Time=fm,fm,lo|TOT=fm,fm,lo|Tonga Summer Time=fm,fm,lo|TOST=fm,fm,lo|Tonga Time=fm,,lo|TOT
Wake Island Time=fl,fo,k0|WAKT=fl,fo,k0|Wake Summer Time=fl,fo,k0|WAKST=fl,fo,k0|Wake Time=fl,,k0|WAKT
Wallis & Futuna Time=fl,fp,k0|WFT=fl,fp,k0|Wallis & Futuna Summer Time=fl,fp,k0|WFST=fl,fp,k0|Wallis & Futuna Time|WFT
Pitcairn Time|PST|Pitcairn Time|PST|Pitcairn Time|PST
Gambier Time|AKST|Gambier Time|AKST|Gambier Time|AKST`;

export const ZONE_LINES = `Africa/Abidjan 0
Africa/Accra 1
Africa/Addis_Ababa 2
Africa/Algiers 3 <-grn5o,0<-9cico,2s0<etac,0<2fyo0,2s0<389k0,0<3jps0,
Africa/Asmara 2
Africa/Asmera 2
Africa/Bamako 0
Africa/Bangui 4
Africa/Banjul 0
Africa/Bissau 0
Africa/Blantyre 5
Africa/Brazzaville 4
Africa/Bujumbura 5
Africa/Cairo 6 <-985vc,5k0
Africa/Casablanca 7 0<4g4g0,<c1200,0
Africa/Ceuta 3 0<4g4g0,2s0
Africa/Conakry 0
Africa/Dakar 0
Africa/Dar_es_Salaam 2
Africa/Djibouti 2
Africa/Douala 4
Africa/El_Aaiun 7 0
Africa/Freetown 0
Africa/Gaborone 5
Africa/Harare 5
Africa/Johannesburg 8 5k0
Africa/Juba 5 <3p8o,5k0<9emgo,
Africa/Kampala 2
Africa/Khartoum 5 <3p8o,5k0<9emgo,
Africa/Kigali 5
Africa/Kinshasa 4
Africa/Lagos 4
Africa/Libreville 4
Africa/Lome 0
Africa/Luanda 4
Africa/Lubumbashi 5
Africa/Lusaka 5
Africa/Malabo 4
Africa/Maputo 5
Africa/Maseru 8 5k0
Africa/Mbabane 8 5k0
Africa/Mogadishu 2
Africa/Monrovia 0
Africa/Nairobi 2
Africa/Ndjamena 4 <329yc,2s0
Africa/Niamey 4
Africa/Nouakchott 0
Africa/Ouagadougou 0
Africa/Porto-Novo 4
Africa/Sao_Tome 0
Africa/Timbuktu 0
Africa/Tripoli 6 2s0<-3g0ho,<3u1yc,2s0<6d9ac,<8j92c,2s0<8owec,<djfs0,2s0<dpx40,
Africa/Tunis 3 2s0
Africa/Windhoek 9 5k0<6bwec,2s0
America/Adak a <-8qfec,-uk0<4bvpo,-rs0
America/Anchorage b <-8qfg0,-rs0<4bvo0,-p00
America/Anguilla c -b40
America/Antigua c -b40
America/Araguaina d -8c0
America/Argentina/Buenos_Aires e <-c8m1c,-b40<-2plc,-8c0<9bfnc,-b40<9g4jc,-8c0
America/Argentina/Catamarca e -b40<-2plc,-8c0<9bfnc,-b40<9g4jc,-8c0
America/Argentina/ComodRivadavia e -b40<-2plc,-8c0<9bfnc,-b40<9g4jc,-8c0
America/Argentina/Cordoba e -b40<-2plc,-8c0<9bfnc,-b40<9g4jc,-8c0
America/Argentina/Jujuy e -b40<-2plc,-8c0<6iq6o,-b40<6tbao,-8c0<9bfnc,-b40<9g4jc,-8c0
America/Argentina/La_Rioja e -b40<-2plc,-8c0<9bfnc,-b40<9g4jc,-8c0
America/Argentina/Mendoza e -b40<-2plc,-8c0<6ibqo,-b40<74zao,-8c0<9bfnc,-b40<9g4jc,-8c0
America/Argentina/Rio_Gallegos e -b40<-2plc,-8c0<9bfnc,-b40<9g4jc,-8c0
America/Argentina/Salta e -b40<-2plc,-8c0<9bfnc,-b40<9g4jc,-8c0
America/Argentina/San_Juan e -b40<-2plc,-8c0<9bfnc,-b40<9g4jc,-8c0
America/Argentina/San_Luis e -b40<-2plc,-8c0<6ibqo,-b40<6pe6o,<9bemo,-b40<9g3io,-8c0<bwzfc,-b40<cgeeo,
America/Argentina/Tucuman e -b40<-2plc,-8c0<9bfnc,-b40<9g4jc,-8c0
America/Argentina/Ushuaia e -b40<-2plc,-8c0<9bfnc,-b40<9g4jc,-8c0
America/Aruba c -b40
America/Asuncion f <1sseo,-b40<h5mmo,
America/Atikokan g
America/Atka a <-8qfec,-uk0<4bvpo,-rs0
America/Bahia d <-bz5ko,-8c0
America/Bahia_Banderas h <-c3z8c,-jg0<-btksc,<883b0,-jg0<clt30,-go0
America/Barbados c <-8ob3o,-b40
America/Belem d -8c0
America/Belize h <-g1m60,-go0
America/Blanc-Sablon c -b40
America/Boa_Vista i -b40
America/Bogota j <6zsoc,-dw0
America/Boise k <-g7fzc,-m80<-elrbc,-jg0
America/Buenos_Aires e <-c8m1c,-b40<-2plc,-8c0<9bfnc,-b40<9g4jc,-8c0
America/Cambridge_Bay k <-8qfl0,-jg0<9c9z0,-go0<9nidc,<9sagc,-jg0
America/Campo_Grande i <-bz5j0,-b40
America/Cancun g <8839c,-go0<8pl9c,-dw0<8y8a0,-go0<e491c,
America/Caracas l
America/Catamarca e -b40<-2plc,-8c0<9bfnc,-b40<9g4jc,-8c0
America/Cayenne m
America/Cayman g
America/Chicago h <-g7g2o,-go0<-alfuo,<-a8h6o,-go0
America/Chihuahua h <-c3z8c,-jg0<-btksc,-go0<8ul7o,-jg0<gjjb0,
America/Ciudad_Juarez k <-c3z8c,-jg0<-btksc,-go0<8ul7o,-jg0<gjjb0,<gnn30,-jg0
America/Coral_Harbour g
America/Cordoba e -b40<-2plc,-8c0<9bfnc,-b40<9g4jc,-8c0
America/Costa_Rica h <2v5m0,-go0
America/Creston k -jg0
America/Cuiaba i <-bz5j0,-b40
America/Curacao c -b40
America/Danmarkshavn 0 <37ooc,-8c0<85390,
America/Dawson k -p00<173j0,-m80<fx2go,
America/Dawson_Creek k -m80<u0go,
America/Denver k <-g7g10,-jg0
America/Detroit g -dw0
America/Dominica c -b40
America/Edmonton k -jg0
America/Eirunepe n <-bz5hc,-dw0<c1rsc,
America/El_Salvador h <5feq0,-go0
America/Ensenada o <-c4veo,-m80
America/Fort_Nelson k -m80<e5c0o,
America/Fort_Wayne g <-g7g2o,-go0<-4lluo,-dw0
America/Fortaleza d <-bz5ko,-8c0
America/Glace_Bay c <-g70m0,-b40
America/Godthab p -8c0<go29o,-5k0
America/Goose_Bay c -9rg<-avui5,-9q0<-15li0,-b40
America/Grand_Turk g <2x3no,-dw0<e5bvo,<f38zo,-dw0
America/Grenada c -b40
America/Guadeloupe c -b40
America/Guatemala h -go0
America/Guayaquil q -dw0
America/Guyana r
America/Halifax c -b40
America/Havana s -dw0
America/Hermosillo t <-c3z8c,-jg0<-btksc,<883b0,-jg0
America/Indiana/Indianapolis g <-g7g2o,-go0<-4lluo,-dw0
America/Indiana/Knox h <-g7g2o,-go0<-2ej6o,<-u56o,-go0<6tytc,<bcnhc,-go0
America/Indiana/Marengo g <-g7g2o,-go0<-2prmo,-dw0<19aa0,-go0<1icy0,-dw0
America/Indiana/Petersburg g <-g7g2o,-go0<-1gtuo,<-u56o,-go0<2g91c,<bcnhc,-go0<bul1c,-dw0
America/Indiana/Tell_City h <-g7g2o,-go0<-1s2ao,<-iwqo,-go0<-7oao,-dw0<bcoi0,-go0
America/Indiana/Vevay g <-g7g2o,-go0<-4wuao,-dw0
America/Indiana/Vincennes g <-g7g2o,-go0<-1s2ao,-dw0<bcoi0,-go0<bul1c,-dw0
America/Indiana/Winamac g <-g7g2o,-go0<-2prmo,-dw0<bcoi0,-go0<bn8lc,-dw0
America/Indianapolis g <-g7g2o,-go0<-4lluo,-dw0
America/Inuvik k <q8wo,-m80<2x3so,-jg0
America/Iqaluit g <-8l3s0,-dw0<9h11c,-go0<9nidc,-dw0
America/Jamaica g -dw0
America/Jujuy e -b40<-2plc,-8c0<6iq6o,-b40<6tbao,-8c0<9bfnc,-b40<9g4jc,-8c0
America/Juneau b <-8qfjc,-m80<38db0,-p00<3dzj0,-m80<4hhuc,-p00
America/Kentucky/Louisville g <-g7g2o,-go0<-2n6ao,-dw0<19aa0,-go0<1icy0,-dw0
America/Kentucky/Monticello g <-g7g2o,-go0<9nidc,-dw0
America/Knox_IN h <-g7g2o,-go0<-2ej6o,<-u56o,-go0<6tytc,<bcnhc,-go0
America/Kralendijk c -b40
America/La_Paz u -cmc<-btx63,
America/Lima v -dw0
America/Los_Angeles o <-g7fzc,-m80
America/Louisville g <-g7g2o,-go0<-2n6ao,-dw0<19aa0,-go0<1icy0,-dw0
America/Lower_Princes c -b40
America/Maceio d <-bz5ko,-8c0
America/Managua h <2vsy0,-go0<6w08o,<b1mq0,-go0
America/Manaus i -b40
America/Marigot c -b40
America/Martinique c -b40
America/Matamoros h -go0
America/Mazatlan t <-c3z8c,-jg0<-btksc,<883b0,-jg0
America/Mendoza e -b40<-2plc,-8c0<6ibqo,-b40<74zao,-8c0<9bfnc,-b40<9g4jc,-8c0
America/Menominee h <-g7g2o,-go0<-7oao,<11h9c,-go0
America/Merida h <8839c,-go0
America/Metlakatla b <-8qfjc,-m80<egsac,-p00<falmc,<fehmc,-p00
America/Mexico_City h <-c3z8c,-jg0<-btksc,-go0
America/Miquelon w -8c0
America/Moncton c -b40
America/Monterrey h <-c3z8c,-jg0<-btksc,-go0
America/Montevideo x -9q0<-8gxn0,-8c0
America/Montreal g -dw0
America/Montserrat c -b40
America/Nassau g -dw0
America/New_York g <-g7g4c,-dw0
America/Nipigon g -dw0
America/Nome b <-8qfec,-uk0<4bvo0,-p00
America/Noronha y -5k0
America/North_Dakota/Beulah h <-g7g10,-jg0<csi70,-go0
America/North_Dakota/Center h <-g7g10,-jg0<757b0,-go0
America/North_Dakota/New_Salem h <-g7g10,-jg0<al7r0,-go0
America/Nuuk p -8c0<go29o,-5k0
America/Ojinaga h <-c3z8c,-jg0<-btksc,-go0<8ul7o,-jg0<gjjb0,-go0
America/Panama g
America/Pangnirtung g <-8l3s0,-dw0<9h11c,-go0<9nidc,-dw0
America/Paramaribo z
America/Phoenix k -jg0
America/Port-au-Prince g <46gwc,-dw0
America/Port_of_Spain c -b40
America/Porto_Acre n <-bz5hc,-dw0<c1rsc,
America/Porto_Velho i -b40
America/Puerto_Rico c -b40
America/Punta_Arenas 10 <-d98w5,-dw0<-bouvo,<-7b53o,-dw0<-72xlc,-b40<eozio,
America/Rainy_River h -go0
America/Rankin_Inlet h <q8tc,-go0<9nidc,<9s9hc,-go0
America/Recife d <-bz5ko,-8c0
America/Regina h <-g70h0,-jg0<-317t0,
America/Resolute h <q8tc,-go0<9nidc,<9s9hc,-go0<bj4tc,<bn8lc,-go0
America/Rio_Branco n <-bz5hc,-dw0<c1rsc,
America/Rosario e -b40<-2plc,-8c0<9bfnc,-b40<9g4jc,-8c0
America/Santa_Isabel 11 <-c4veo,-m80
America/Santarem d <-bz5j0,-b40<c1rqo,
America/Santiago 12 <-d98w5,-dw0<-bouvo,-b40<-7b570,-dw0<-72xlc,-b40
America/Santo_Domingo c <-zrjo,-dw0<1ibsc,
America/Sao_Paulo d -8c0
America/Scoresbysund 13 <37omo,-5k0<3ip7c,-2s0<gziho,-5k0
America/Shiprock k <-g7g10,-jg0
America/Sitka b <-8qfjc,-m80<4hhuc,-p00
America/St_Barthelemy c -b40
America/St_Johns 14 -9rg<-avui5,-9q0
America/St_Kitts c -b40
America/St_Lucia c -b40
America/St_Thomas c -b40
America/St_Vincent c -b40
America/Swift_Current h -jg0<q8v0,
America/Tegucigalpa h <5feq0,-go0
America/Thule c -b40
America/Thunder_Bay g -dw0
America/Tijuana o <-c4veo,-m80
America/Toronto g -dw0
America/Tortola c -b40
America/Vancouver o -m80
America/Virgin c -b40
America/Whitehorse k -p00<-17bl0,-m80<fx2go,
America/Winnipeg h -go0
America/Yakutat b <-8qfho,-p00
America/Yellowknife k -jg0
Antarctica/Casey 15
Antarctica/Davis 16
Antarctica/DumontDUrville 17
Antarctica/Macquarie 18 rs0
Antarctica/Mawson 19
Antarctica/McMurdo 1a <-d787u,vy0<-7ikfu,xc0
Antarctica/Palmer 1b <-1kcw0,-b40<-2plc,-8c0<3zzio,-b40<eozio,
Antarctica/Rothera 1c
Antarctica/South_Pole 1a <-d787u,vy0<-7ikfu,xc0
Antarctica/Syowa 1d
Antarctica/Troll 1e 0
Antarctica/Vostok 1f
Arctic/Longyearbyen 3 2s0
Asia/Aden 1g
Asia/Almaty 1h go0<6ngxc,dw0<6wjn0,go0
Asia/Amman 6 <12n0o,5k0<gjgko,
Asia/Anadyr 1i 1040<3u2go,xc0<6ngnc,uk0<6wjd0,xc0<clkfc,uk0<cwsx0,
Asia/Aqtau 1j <3u1ro,dw0<6ngz0,b40<6wjoo,dw0<7weso,b40<awngo,
Asia/Aqtobe 1k dw0<3ofjo,<3u1ro,dw0<6ngz0,b40<6wjoo,dw0
Asia/Ashgabat 1l dw0<6ngz0,b40<6wjoo,
Asia/Ashkhabad 1l dw0<6ngz0,b40<6wjoo,
Asia/Atyrau 1m <3u1ro,dw0<6ngz0,b40<6wjoo,dw0<95kb0,b40<awngo,
Asia/Baghdad 1g 8c0
Asia/Bahrain 1g
Asia/Baku 1n b40<6nh0o,8c0<74bqc,b40
Asia/Bangkok 1o
Asia/Barnaul 1p jg0<6ngvo,go0<6wjlc,jg0<7ycio,go0<cwt5c,
Asia/Beirut 6 <-fkznc,5k0
Asia/Bishkek 1q go0<6ngxc,dw0<b5g3u,
Asia/Brunei 1r m80<-8q8lc,
Asia/Calcutta 1s <-8uht6,fa0
Asia/Chita 1t p00<6ngsc,m80<6wji0,p00<cwt0c,
Asia/Choibalsan 1u m80
Asia/Chongqing 1v <-fvstc,m80
Asia/Chungking 1v <-fvstc,m80
Asia/Colombo 1s fa0<89jyu,
Asia/Dacca 1w <ccwcc,go0
Asia/Damascus 6 <-fkc80,5k0<gjgko,
Asia/Dhaka 1w <ccwcc,go0
Asia/Dili 1x
Asia/Dubai 1y
Asia/Dushanbe 1z go0<6ngxc,dw0
Asia/Famagusta 20 <1ni4o,5k0<emapo,<f3o9o,5k0
Asia/Gaza 6 <-99io0,5k0
Asia/Harbin 1v <-fvstc,m80
Asia/Hebron 6 <-99io0,5k0
Asia/Ho_Chi_Minh 1o
Asia/Hong_Kong 21 m80<-8rvi6,<-7f65c,m80
Asia/Hovd 22 jg0
Asia/Irkutsk 23 m80<6ngu0,jg0<6wjjo,m80<cwt20,
Asia/Istanbul 24 5k0<2npk0,8c0<4sguc,5k0<em9lo,
Asia/Jakarta 25
Asia/Jayapura 26
Asia/Jerusalem 27 <-99io0,5k0
Asia/Kabul 28
Asia/Kamchatka 29 xc0<6ngnc,uk0<6wjd0,xc0<clkfc,uk0<cwsx0,
Asia/Karachi 2a fa0<a3p3o,dw0
Asia/Kashgar 2b
Asia/Kathmandu 2c
Asia/Katmandu 2c
Asia/Khandyga 1t <3is10,p00<6ngsc,m80<6wji0,p00<an9d0,rs0<cwsyo,
Asia/Kolkata 1s <-8uht6,fa0
Asia/Krasnoyarsk 2d jg0<6ngvo,go0<6wjlc,jg0<cwt3o,
Asia/Kuala_Lumpur 2e jg0<-anb7o,
Asia/Kuching 2e m80<-8q8lc,
Asia/Kuwait 1g
Asia/Macao 1v p00<-7ev30,m80
Asia/Macau 1v p00<-7ev30,m80
Asia/Magadan 2f uk0<6ngp0,rs0<6wjeo,uk0<cwsx0,
Asia/Makassar 2g
Asia/Manila 2h <-adwdc,m80<-8qd1c,<-7rx1c,m80
Asia/Muscat 1y
Asia/Nicosia 6 <1ni4o,5k0
Asia/Novokuznetsk 2d jg0<6ngvo,go0<6wjlc,jg0<clkno,go0<cwt5c,
Asia/Novosibirsk 2i jg0<6ngvo,go0<6wjlc,jg0<7bnuo,go0<cwt5c,
Asia/Omsk 2j go0<6ngxc,dw0<6wjn0,go0<cwt5c,
Asia/Oral 2k dw0<3ofjo,<3u1ro,dw0<60sb0,b40<6wjoo,<6ypgo,b40<awngo,
Asia/Phnom_Penh 1o
Asia/Pontianak 25
Asia/Pyongyang 2l
Asia/Qatar 1g
Asia/Qostanay 2m dw0<3ofjo,<3u1ro,dw0<6ngz0,b40<6wjoo,dw0<awnf0,
Asia/Qyzylorda 2n dw0<3ofjo,<3u1ro,dw0<6ngz0,b40<6t4b0,<6ypf0,dw0<awnf0,
Asia/Rangoon 2o
Asia/Riyadh 1g
Asia/Saigon 1o
Asia/Sakhalin 2p uk0<6ngp0,rs0<6wjeo,uk0<8j350,rs0<cwsyo,
Asia/Samarkand 2q dw0<3ofjo,<3u1ro,dw0
Asia/Seoul 2l p00<-4lae6,nm0<-2mn26,p00
Asia/Shanghai 1v <-fvstc,m80
Asia/Singapore 2r jg0<-anb7o,
Asia/Srednekolymsk 2s uk0<6ngp0,rs0<6wjeo,uk0<cwsx0,
Asia/Taipei 2t <-7efhc,m80
Asia/Tashkent 2q go0<6ngxc,dw0
Asia/Tbilisi 2u b40<6nh0o,8c0<7qsj0,b40<asrbo,8c0<b16uc,
Asia/Tehran 2v 9q0<2fygi,b40<2xya6,9q0
Asia/Tel_Aviv 27 <-99io0,5k0
Asia/Thimbu 2w
Asia/Thimphu 2w
Asia/Tokyo 2x <-6s9r0,p00
Asia/Tomsk 2y jg0<6ngvo,go0<6wjlc,jg0<a4fro,go0<cwt5c,
Asia/Ujung_Pandang 2g
Asia/Ulaanbaatar 2z m80
Asia/Ulan_Bator 2z m80
Asia/Urumqi 2b
Asia/Ust-Nera 30 uk0<6ngp0,rs0<6wjeo,uk0<cwsx0,
Asia/Vientiane 1o
Asia/Vladivostok 30 rs0<6ngqo,p00<6wjgc,rs0<cwsyo,
Asia/Yakutsk 1t p00<6ngsc,m80<6wji0,p00<cwt0c,
Asia/Yangon 2o
Asia/Yekaterinburg 31 dw0<6ngz0,b40<6wjoo,dw0<cwt70,
Asia/Yerevan 32 b40<6nh0o,8c0<8212c,b40
Atlantic/Azores 33 <-grjqc,-5k0<-10mpc,-2s0<774zc,0<7cg1o,-2s0
Atlantic/Bermuda c -c06<-cix1g,-b40
Atlantic/Canary 34 0
Atlantic/Cape_Verde 35 <-8k58o,-5k0<1uhio,
Atlantic/Faeroe 34 0
Atlantic/Faroe 34 0
Atlantic/Jan_Mayen 3 2s0
Atlantic/Madeira 34 -2s0<-10mr0,0
Atlantic/Reykjavik 0
Atlantic/South_Georgia 36
Atlantic/St_Helena 0
Atlantic/Stanley 37 <-a3q9c,-b40<4692o,-8c0<4x2jc,-b40<cqk20,
Australia/ACT 18 <-glh9c,rs0
Australia/Adelaide 38 qe0
Australia/Brisbane 18 <-glh9c,rs0
Australia/Broken_Hill 38 <-glh8i,qe0
Australia/Canberra 18 <-glh9c,rs0
Australia/Currie 18 rs0
Australia/Darwin 38 qe0
Australia/Eucla 39 ob0
Australia/Hobart 18 rs0
Australia/LHI 3a <3p61u,t60
Australia/Lindeman 18 rs0
Australia/Lord_Howe 3a <3p61u,t60
Australia/Melbourne 18 rs0
Australia/NSW 18 <-glh9c,rs0
Australia/North 38 qe0
Australia/Perth 3b m80
Australia/Queensland 18 <-glh9c,rs0
Australia/South 38 qe0
Australia/Sydney 18 <-glh9c,rs0
Australia/Tasmania 18 rs0
Australia/Victoria 18 rs0
Australia/West 3b m80
Australia/Yancowinna 38 <-glh8i,qe0
Brazil/Acre n <-bz5hc,-dw0<c1rsc,
Brazil/DeNoronha y -5k0
Brazil/East d -8c0
Brazil/West i -b40
CET 3c 2s0<-fx35o,0<-99vwo,2s0
CST6CDT h <-g7g2o,-go0<-alfuo,<-a8h6o,-go0
Canada/Atlantic c -b40
Canada/Central h -go0
Canada/Eastern g -dw0
Canada/Mountain k -jg0
Canada/Newfoundland 14 -9rg<-avui5,-9q0
Canada/Pacific o -m80
Canada/Saskatchewan h <-g70h0,-jg0<-317t0,
Canada/Yukon k -p00<-17bl0,-m80<fx2go,
Chile/Continental 12 <-d98w5,-dw0<-bouvo,-b40<-7b570,-dw0<-72xlc,-b40
Chile/EasterIsland 3d -jg0<3ti6o,-go0
Cuba s -dw0
EET 20 5k0<-8z8t0,2s0<-827to,5k0
EST5EDT g <-g7g4c,-dw0
Egypt 6 <-985vc,5k0
Eire 3e -169<-goazy,0
Etc/GMT 0
Etc/GMT+0 0
Etc/GMT+1 3f
Etc/GMT+10 3g
Etc/GMT+11 3h
Etc/GMT+12 3i
Etc/GMT+2 3j
Etc/GMT+3 3k
Etc/GMT+4 3l
Etc/GMT+5 3m
Etc/GMT+6 3n
Etc/GMT+7 3o
Etc/GMT+8 3p
Etc/GMT+9 3q
Etc/GMT-0 0
Etc/GMT-1 3r
Etc/GMT-10 3s
Etc/GMT-11 3t
Etc/GMT-12 3u
Etc/GMT-13 3v
Etc/GMT-14 3w
Etc/GMT-2 3x
Etc/GMT-3 3y
Etc/GMT-4 3z
Etc/GMT-5 40
Etc/GMT-6 41
Etc/GMT-7 42
Etc/GMT-8 43
Etc/GMT-9 44
Etc/GMT0 0
Etc/Greenwich 0
Etc/UCT 45
Etc/UTC 45
Etc/Universal 45
Etc/Zulu 45
Europe/Amsterdam 3 2s0<-fx35o,0<-99vwo,2s0
Europe/Andorra 3 2s0
Europe/Astrakhan 46 b40<60sco,8c0<6nh2c,<6ypic,8c0<cwtac,
Europe/Athens 6 5k0<-8z8t0,2s0<-827to,5k0
Europe/Belfast 47 0<-daso,<oxvc,0
Europe/Belgrade 3 <-8zkzc,2s0
Europe/Berlin 3 2s0
Europe/Bratislava 3 2s0
Europe/Brussels 3 2s0<-fx35o,0<-99vwo,2s0
Europe/Bucharest 6 5k0
Europe/Budapest 3 <-gt17c,2s0
Europe/Busingen 3 2s0
Europe/Chisinau 6 5k0<-8wu50,2s0<-7xu3c,8c0<6dbgo,5k0
Europe/Copenhagen 3 2s0
Europe/Dublin 3e -169<-goazy,0
Europe/Gibraltar 3 0<-3zd0o,2s0
Europe/Guernsey 47 0<-daso,<oxvc,0
Europe/Helsinki 6 5k0
Europe/Isle_of_Man 47 0<-daso,<oxvc,0
Europe/Istanbul 24 5k0<2npk0,8c0<4sguc,5k0<em9lo,
Europe/Jersey 47 0<-daso,<oxvc,0
Europe/Kaliningrad 6 <-gt17c,2s0<-7qric,5k0<-7flfc,8c0<60sec,5k0<cwtc0,
Europe/Kiev 6 <-8utx0,2s0<-86uho,8c0<6f1oo,5k0
Europe/Kirov 48 b40<60sco,8c0<6nh2c,<6ypic,8c0<cwtac,
Europe/Kyiv 6 <-8utx0,2s0<-86uho,8c0<6f1oo,5k0
Europe/Lisbon 34 0<-10mso,<29jk0,0<74bto,2s0<87v5o,0
Europe/Ljubljana 3 <-8zkzc,2s0
Europe/London 47 0<-daso,<oxvc,0
Europe/Luxembourg 3 2s0<-fx35o,0<-99vwo,2s0
Europe/Madrid 3 0<-9bv5o,2s0
Europe/Malta 3 2s0
Europe/Mariehamn 6 5k0
Europe/Minsk 49 <-8xf90,2s0<-7zfvc,8c0<6nh2c,5k0<cwtc0,
Europe/Monaco 3 <-grn5o,0<-9937c,2s0<-7xsuc,0<-7luuc,2s0
Europe/Moscow 49 707<-ftco0,8c0<6nh2c,5k0<6wjs0,8c0<cwtac,
Europe/Nicosia 6 <1ni4o,5k0
Europe/Oslo 3 2s0
Europe/Paris 3 <-grn5o,0<-9937c,2s0<-7xsuc,0<-7luuc,2s0
Europe/Podgorica 3 <-8zkzc,2s0
Europe/Prague 3 2s0
Europe/Riga 6 4gy<-do0ao,<-8xbx0,2s0<-7waho,8c0<60sec,5k0
Europe/Rome 3 2s0
Europe/Samara 4a b40<60sco,8c0<6nh2c,5k0<6t4ec,b40<clkso,8c0<cwtac,
Europe/San_Marino 3 2s0
Europe/Sarajevo 3 <-8zkzc,2s0
Europe/Saratov 4b b40<5pjwo,8c0<6nh2c,<6ypic,8c0<cwtac,
Europe/Simferopol 49 <-8tj90,2s0<-81xvc,8c0<6ypk0,5k0<7m970,8c0<8j4o0,5k0<duqg0,
Europe/Skopje 3 <-8zkzc,2s0
Europe/Sofia 6 <-8dp2c,2s0<-7r0co,5k0
Europe/Stockholm 3 2s0
Europe/Tallinn 6 <-g6zqc,2s0<-ftcpo,<-8uzh0,2s0<-7wxvc,8c0<60sec,5k0
Europe/Tirane 3 <-9921o,2s0
Europe/Tiraspol 6 5k0<-8wu50,2s0<-7xu3c,8c0<6dbgo,5k0
Europe/Ulyanovsk 4c b40<60sco,8c0<6nh2c,5k0<6wjs0,8c0<cwtac,
Europe/Uzhgorod 6 <-8utx0,2s0<-86uho,8c0<6f1oo,5k0
Europe/Vaduz 3 2s0
Europe/Vatican 3 2s0
Europe/Vienna 3 <-gt17c,2s0
Europe/Vilnius 6 <-8xjp0,2s0<-7yjnc,8c0<60sec,5k0<8ud40,2s0<9c9lo,5k0
Europe/Volgograd 4d b40<5pjwo,8c0<6nh2c,<6ypic,8c0<cwtac,
Europe/Warsaw 3 <-gt17c,2s0<-g28mc,5k0<-98u6c,2s0
Europe/Zagreb 3 <-8zkzc,2s0
Europe/Zaporozhye 6 <-8utx0,2s0<-86uho,8c0<6f1oo,5k0
Europe/Zurich 3 2s0
GB 47 0<-daso,<oxvc,0
GB-Eire 47 0<-daso,<oxvc,0
GMT 0
GMT0 0
Greenwich 0
Hongkong 21 m80<-8rvi6,<-7f65c,m80
Iceland 0
Indian/Antananarivo 2
Indian/Chagos 4e
Indian/Christmas 4f
Indian/Cocos 4g
Indian/Comoro 2
Indian/Kerguelen 4h
Indian/Mahe 4i
Indian/Maldives 4j
Indian/Mauritius 4k b40
Indian/Mayotte 2
Indian/Reunion 4l
Iran 2v 9q0<2fygi,b40<2xya6,9q0
Israel 27 <-99io0,5k0
Jamaica g -dw0
Japan 2x <-6s9r0,p00
Kwajalein 4m
Libya 6 2s0<-3g0ho,<3u1yc,2s0<6d9ac,<8j92c,2s0<8owec,<djfs0,2s0<dpx40,
MET 4n 2s0<-fx35o,0<-99vwo,2s0
MST7MDT k <-g7g10,-jg0
Mexico/BajaNorte o <-c4veo,-m80
Mexico/BajaSur t <-c3z8c,-jg0<-btksc,<883b0,-jg0
Mexico/General h <-c3z8c,-jg0<-btksc,-go0
NZ 1a <-d787u,vy0<-7ikfu,xc0
NZ-CHAT 4o zf0
Navajo k <-g7g10,-jg0
PRC 1v <-fvstc,m80
PST8PDT o <-g7fzc,-m80
Pacific/Apia 4p <cr7mc,-uk0<d5eoo,1040
Pacific/Auckland 1a <-d787u,vy0<-7ikfu,xc0
Pacific/Bougainville 4q
Pacific/Chatham 4o zf0
Pacific/Chuuk 4r
Pacific/Easter 3d -jg0<3ti6o,-go0
Pacific/Efate 4s <18ss0,uk0
Pacific/Enderbury 4t
Pacific/Fakaofo 4u
Pacific/Fiji 4v xc0
Pacific/Funafuti 4w
Pacific/Galapagos 4x <768y0,-go0
Pacific/Gambier 4y
Pacific/Guadalcanal 4z
Pacific/Guam 50 rs0
Pacific/Honolulu 51 -t60<-72eb6,
Pacific/Johnston a -t60<-72eb6,
Pacific/Kanton 52
Pacific/Kiritimati 53
Pacific/Kosrae 54
Pacific/Kwajalein 4m
Pacific/Majuro 4m
Pacific/Marquesas 55
Pacific/Midway 56
Pacific/Nauru 57
Pacific/Niue 58
Pacific/Norfolk 59 vy0<fky10,uk0
Pacific/Noumea 5a <2hb1o,uk0
Pacific/Pago_Pago 56
Pacific/Palau 5b
Pacific/Pitcairn 5c
Pacific/Pohnpei 5d
Pacific/Ponape 5d
Pacific/Port_Moresby 5e
Pacific/Rarotonga 5f <2rx5i,-rs0
Pacific/Saipan 50 rs0
Pacific/Samoa 56
Pacific/Tahiti 5g
Pacific/Tarawa 5h
Pacific/Tongatapu 5i 1040
Pacific/Truk 4r
Pacific/Wake 5j
Pacific/Wallis 5k
Pacific/Yap 4r
Poland 3 <-gt17c,2s0<-g28mc,5k0<-98u6c,2s0
Portugal 34 0<-10mso,<29jk0,0<74bto,2s0<87v5o,0
ROK 2l p00<-4lae6,nm0<-2mn26,p00
Singapore 2r jg0<-anb7o,
SystemV/AST4 c
SystemV/AST4ADT c -b40
SystemV/CST6 h
SystemV/CST6CDT h -go0
SystemV/EST5 g
SystemV/EST5EDT g -dw0
SystemV/HST10 51
SystemV/MST7 k
SystemV/MST7MDT k -jg0
SystemV/PST8 5l
SystemV/PST8PDT o -m80
SystemV/YST9 5m
SystemV/YST9YDT b -p00
Turkey 24 5k0<2npk0,8c0<4sguc,5k0<em9lo,
UCT 45
US/Alaska b <-8qfg0,-rs0<4bvo0,-p00
US/Aleutian a <-8qfec,-uk0<4bvpo,-rs0
US/Arizona k -jg0
US/Central h <-g7g2o,-go0<-alfuo,<-a8h6o,-go0
US/East-Indiana g <-g7g2o,-go0<-4lluo,-dw0
US/Eastern g <-g7g4c,-dw0
US/Hawaii 51 -t60<-72eb6,
US/Indiana-Starke h <-g7g2o,-go0<-2ej6o,<-u56o,-go0<6tytc,<bcnhc,-go0
US/Michigan g -dw0
US/Mountain k <-g7g10,-jg0
US/Pacific o <-g7fzc,-m80
US/Samoa 56
UTC 45
Universal 45
W-SU 49 707<-ftco0,8c0<6nh2c,5k0<6wjs0,8c0<cwtac,
WET 7 0<-10mso,<29jk0,0<74bto,2s0<87v5o,0
Zulu 45`;

export const ALIAS_LINES = `ACT Australia/Darwin
AET Australia/Sydney
AGT America/Argentina/Buenos_Aires
ART Africa/Cairo
AST America/Anchorage
BET America/Sao_Paulo
BST Asia/Dhaka
CAT Africa/Harare
CNT America/St_Johns
CST America/Chicago
CTT Asia/Shanghai
EAT Africa/Addis_Ababa
ECT Europe/Paris
EST -05:00
HST -10:00
IET America/Indiana/Indianapolis
IST Asia/Kolkata
JST Asia/Tokyo
MIT Pacific/Apia
MST -07:00
NET Asia/Yerevan
NST Pacific/Auckland
PLT Asia/Karachi
PNT America/Phoenix
PRT America/Puerto_Rico
PST America/Los_Angeles
SST Pacific/Guadalcanal
VST Asia/Ho_Chi_Minh`;
