import { readFileSync } from "node:fs";
import * as L from "leeway/learners";
import { mean, seeded } from "./random.mjs";
const read=(n)=>readFileSync("/work/shared/data/regression/"+n,"utf8").trim().split("\n").map(l=>l.split(",").map(Number)).filter(r=>r.every(Number.isFinite));
const iy=read("insurance_y.csv");
const sets={cal:read("california_housing.csv"),conc:read("concrete_compressive_strength.csv"),air:read("airfoil_self_noise.csv"),energy:read("energy_efficiency.csv"),wine:read("winequality-white.csv"),ins:read("insurance_X.csv").map((r,i)=>[...r,...iy[i]]),kin:read("kin8nm.csv")};
const P=[.05,.95];
const sq=l=>(x,y,f,a)=>mean(l.fit(x,y).predict(f).map((v,i)=>(a[i]-v)**2));
const pb=l=>(x,y,f,a)=>mean(l.fit(x,y,{probabilities:P}).quantiles(f,P).data.map((v,i)=>{const e=a[i>>1]-v;return e*(P[i%2]-(e<0))}));
const groups=[{def:sq(L.gradientBoosting()),lgb:sq(L.gradientBoosting({trees:100,leaves:31,leafSize:20})),sub:sq(L.gradientBoosting({rowShare:.7,columnShare:.8})),l15:sq(L.gradientBoosting({leaves:16})),rf:sq(L.randomForest())},
{def:pb(L.quantileBoosting()),noc:pb(L.quantileBoosting({center:false})),lgb:pb(L.quantileBoosting({trees:100,leaves:31,leafSize:20})),qf:pb(L.quantileForest())}];
for(const g of groups){console.log(Object.keys(g).join(" "));for(const n of [30,150,600,8000]){const line=[];const T={};for(const [name,all] of Object.entries(sets)){if(all.length<n+150)continue;const tot={};const reps=n<=30?8:n<=150?3:1;
for(let r=0;r<reps;r++){const rows=seeded(r).shuffled(all);const tr=rows.slice(0,n),te=rows.slice(n,n+(n>1000?5000:600));const a=[tr,te].flatMap(p=>[p.map(r=>r.slice(0,-1)),p.map(r=>r.at(-1))]);
for(const k in g){const t=performance.now();tot[k]=(tot[k]??0)+g[k](...a);T[k]=(T[k]??0)+(performance.now()-t)/reps}}
line.push(name+" "+Object.keys(g).slice(1).map(k=>(tot[k]/tot.def).toFixed(2)).join("/"))}
console.log(n,line.join("  "),"ms",Object.values(T).map(t=>Math.round(t/line.length)).join("/"))}}
