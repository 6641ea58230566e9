import * as L from "leeway/learners";
import { seeded } from "./random.mjs";
const r=seeded(1), pick=a=>a[r.below(a.length)], A=(n,f)=>Array.from({length:n},(_,i)=>f(i));
const errs={};let runs=0;
for(let t=0;t<1500;t++){
 const n=pick([1,2,3,9,10,11,17,40,300]),d=pick([1,2,5]);
 const kinds=A(d,()=>r.below(7)), categories=Uint32Array.from(kinds,k=>k==5?4:k==6?400:0), gap=pick([0,0,.3]);
 const cell=k=>r.uniform()<gap?NaN:[r.normal(),1,NaN,r.below(2),pick([-1.7e308,1.7e308,0,-0,5e-324,1]),r.below(4),r.below(400)][k];
 const mk=n=>({data:Float64Array.from(A(n,()=>kinds.map(cell)).flat()),rows:n,columns:d,categories});
 const x=mk(n), f=mk(pick([0,1,2,9,33])), s=pick([0,1,1,1e-200,1e-9,1e9,1e130]), y=A(n,()=>s*pick([r.normal(),1,0]));
 const weight=pick([undefined,undefined,A(n,i=>i?r.below(3):1),A(n,i=>i?pick([1e-300,1e300,1,0,1e-20]):1)]);
 const labels=A(n,()=>r.below(pick([1,2,7])));
 const b={trees:pick([undefined,3]),penalty:pick([0,1]),leafSize:pick([undefined,1,2e9]),rowShare:pick([1,1,.01,.5]),columnShare:pick([1,.01]),validationShare:pick([undefined,0,.99,1e-9]),learningRate:pick([.1,1]),depth:pick([undefined,1,2e9]),patience:pick([undefined,1])};
 const o={trees:pick([1,4]),leafSize:pick([undefined,1,2e9]),rowShare:pick([undefined,1,.01]),bootstrap:pick([true,false]),depth:pick([undefined,1,2e9])};
 const tr=pick([{},{validationShare:.99},{complexity:0,leafSize:1}]);
 const [name,run]=pick(Object.entries({
  gb:()=>L.gradientBoosting(b).fit(x,y,{weight}), qb:()=>L.quantileBoosting({...b,center:pick([true,false])}).fit(x,y,{weight,probabilities:[1e-9,.5,.99]}), gc:()=>L.gradientBoostingClassifier(b).fit(x,labels,{weight}),
  rf:()=>L.randomForest(o).fit(x,y,{weight}), et:()=>L.extraTrees(o).fit(x,y,{weight}), rc:()=>L.randomForestClassifier(o).fit(x,labels,{weight}), ec:()=>L.extraTreesClassifier(o).fit(x,labels,{weight}),
  qf:()=>L.quantileForest(o).fit(x,y,{weight}), df:()=>L.distributionalForest(o).fit(x,y.map(v=>[v,r.normal()]),{weight}), dt:()=>L.decisionTree(tr).fit(x,y,{weight}), dc:()=>L.decisionTreeClassifier(tr).fit(x,labels,{weight}), ab:()=>L.adaBoost({learningRate:pick([1,10]),depth:pick([1,3,2e9])}).fit(x,y,{weight})}));
 let msg;try{const m=run();const outs=[m.importance(),m.predict?.(f),m.probabilities?.(f).data,m.quantiles?.(f,[.5]).data,m.distribution?.(f).sample(2).data,m.leaves?.(f).data];
 const bad=outs.findIndex(v=>v&&!v.every(Number.isFinite));if(bad>=0)msg="nonfinite "+bad;runs++}catch(e){msg=e.code+" "+e.message.slice(0,80)}
 if(msg)(errs[name+" "+msg]??=[]).push(JSON.stringify({n,s,rows:f.rows,kinds,w:weight?.slice(0,3),...(name[0]=="g"||name=="qb"?b:o)}));
}
console.log(runs);for(const k in errs)console.log(k,errs[k].length,errs[k].slice(0,3).join("\n    "));
