import * as L from "leeway/learners";
import { matrix, mean, seeded, vector } from "./random.mjs";
function friedman(rows, columns, seed) {
  const random = seeded(seed);
  const x = matrix(rows, columns, random.uniform);
  const y = vector(rows, (i) => { const [a, b, c, d, e] = x.data.subarray(i * columns);
    return 10 * Math.sin(Math.PI * a * b) + 20 * (c - 0.5) ** 2 + 10 * d + 5 * e + random.normal(); });
  return { x, y };
}
const T=(n,f)=>{let r,b=1e9;for(let i=0;i<3;i++){const t=process.cpuUsage();r=f();const u=process.cpuUsage(t);b=Math.min(b,(u.user+u.system)/1e3)}console.log(n,b);return r};
const [{x,y},t]=[friedman(1e4,10,3),friedman(1e4,10,4)];const P=[.05,.5,.95];
const m=T("fit",()=>L.quantileForest().fit(x,y));
T("mean",()=>m.predict(t.x));const q=T("q",()=>m.quantiles(t.x,P)).data;T("q0",()=>m.quantiles(t.x,[0]));
console.log(mean(q.map((v,i)=>{const e=t.y[Math.floor(i/3)]-v;return e*(P[i%3]-(e<0))})));
