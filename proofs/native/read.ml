(* From a certificate's JSON to the arguments of [Checker.check]. *)
open Checker
open Json
module List = Stdlib.List
module String = Stdlib.String

let version = ref 0
let since_2 value = if !version < 2 then expected "version 2" else value
let fractions = default [] (list (pair index fraction))
let lists = list (list index)
let from start s = String.sub s start (String.length s - start)
let split = String.split_on_char

let rec construction s =
  let s = String.trim s in
  match List.sort compare (List.filter_map (String.index_opt s) [ ':'; '(' ]) with
  | [] -> since_2 (Named s)
  | at :: _ when s.[at] = ':' -> (
    match (String.trim (String.sub s 0 at), List.map String.trim (split ',' (from (at + 1) s))) with
    | "graph6", [ code ] -> since_2 (Graph6 code)
    | (("rook" | "bishop" | "wheel" | "star" | "circulant" | "hamming") as name), l
    | (("queen" | "king" | "knight") as name), ([ _; _ ] as l) -> since_2 (Numbered (name, List.map decimal l))
    | name, l -> Numbered (name, List.map decimal l))
  | at :: _ ->
    if s.[String.length s - 1] <> ')' then expected "a closing bracket";
    let name = String.trim (String.sub s 0 at) and inner = String.sub s (at + 1) (String.length s - at - 2) in
    (* The second operand starts at a comma that is in no bracket, and before a letter. *)
    let rec operands i depth =
      if i = String.length inner then Unary (name, construction inner)
      else if inner.[i] = ',' && depth = 0 && String.trim (from (i + 1) inner) >= "a" then
        Binary (name, construction (String.sub inner 0 i), construction (from (i + 1) inner))
      else operands (i + 1) (depth + match inner.[i] with '(' -> 1 | ')' -> -1 | _ -> 0) in
    since_2 (operands 0 0)

let cells network names =
  let cell name = match List.map (fun s -> at_least 0 (decimal s)) (split ',' name) with
    | [ x; y ] when name = Big.to_string x ^ "," ^ Big.to_string y -> (x, y)
    | _ -> expected "names such as 3,4" in
  match network with
  | Built (Numbered ("grid", [ a; b ])) -> List.init (Big.to_int (Big.mul a b)) (fun v -> Big.(of_int v mod b, of_int v / b))
  | _ -> List.map cell names

let sight network names = function
  | `Null | `String "closed" -> Closed
  | `String "open" -> since_2 Open
  | `Assoc [ ("hops", k) ] -> since_2 (Hops (count k))
  | `Assoc [ ("line", radius) ] -> since_2 (Line (fraction radius, cells network names))
  | `Assoc [ ("table", l) ] -> since_2 (Table (lists l))
  | `Assoc [ ("sets", l) ] -> since_2 (Sets (lists l))
  | _ -> raise (Unsupported "this rule of sight")

let polytope json =
  let f = fields [ "floor"; "min"; "max"; "linear"; "transitions"; "hull" ] json and zero = fraction (`String "0") in
  let row json = let f = fields [ "terms"; "min"; "max" ] json in
    (list (pair index fraction) (f "terms"), (optional fraction (f "min"), optional fraction (f "max"))) in
  let move json = let f = fields [ "from"; "to"; "min"; "max" ] json in
    (index (f "from"), (index (f "to"), (fraction (f "min"), fraction (f "max")))) in
  let l = { floor = default zero fraction (f "floor"); least_masses = fractions (f "min"); most_masses = fractions (f "max");
            linear_rows = default [] (list row) (f "linear"); moves = default [] (list move) (f "transitions");
            points = default [] (list fractions) (f "hull") } in
  if l = unconstrained then None else Some l

let variant json =
  let f = fields [ "demand"; "roman"; "shape" ] json and shapes = [ ("any", Any); ("independent", Independent); ("connected", Connected) ] in
  match (default Big.one positive (f "demand"), f "roman", List.assoc_opt (default "any" text (f "shape")) shapes) with
  | k, (`Null | `Bool false), Some form -> Domination (k, form)
  | k, `Bool true, Some form when k = Big.one -> RomanDomination form
  | _ -> expected "a variant"

let question f =
  let limits = default None polytope (f "polytope") and plain = Domination (Big.one, Any) in
  let variant = default plain variant (f "variant") and robots () = positive (f "robots") in
  let model () = match (f "model", f "block") with
    | `String "hom", `Null -> Homogeneous | `String "het", `Null -> Heterogeneous | `String "cent", `Null -> Centralized
    | `String "block", k -> Block (positive k) | _ -> expected "a model" in
  let bare = limits = None && List.for_all (fun key -> f key = `Null) [ "model"; "block"; "objective" ] in
  match (text (f "quantity"), variant = plain, f "objective", f "robots") with
  | "coverage", true, `String (("avg" | "worst") as o), _ -> Coverage (model (), (if o = "avg" then Average else Worst), robots (), limits)
  | "domination", _, _, `Null when bare -> if variant = plain then plain else since_2 variant
  | "fractional-domination", true, _, `Null when bare -> FractionalDomination
  | "max-domination", true, _, _ when bare -> MaxDomination (robots ())
  | _ -> expected "quantity, model, block, objective, robots, variant and polytope to agree"

(* The problem, and the vertices' names if they have any. *)
let instance f =
  let g = fields [ "family"; "vertices"; "edges"; "names"; "positions"; "sight"; "weights"; "costs" ] (f "graph") in
  let names = default [] (list text) (g "names") and coordinate = function `Int _ | `Float _ -> () | _ -> expected "a number" in
  let one_each l = if Big.of_int (List.length l) <> count (g "vertices") then expected "one name or position for each vertex" in
  if g "names" <> `Null then (one_each names; one_each (List.sort_uniq compare names));
  Option.iter one_each (optional (list (pair coordinate coordinate)) (g "positions"));
  let network = match (g "family", g "vertices", g "edges") with
    | `String s, `Null, `Null -> Built (construction s)
    | `Null, n, edges -> Explicit { order = positive n; edges = list (pair index index) edges }
    | _ -> expected "a family, or vertices and edges" in
  let amounts key = match fractions (g key) with [] -> [] | l -> since_2 l in
  ({ network; vision = sight network names (g "sight"); weights = amounts "weights"; costs = amounts "costs"; asked = question f }, names)

(* The rest reads the proof. A fault here can only make the checker reject. *)
let words read s = if s = "" then [] else List.map read (split ' ' s)
let place s = Big.succ (at_least 0 (decimal s))
let places s = List.map place (split ' ' s)
let two first second s = match split ' ' s with [ a; b ] -> (first a, second b) | _ -> expected "two numbers"
let literal s = if s <> "" && s.[0] = '~' then (place (from 1 s), false) else (place s, true)

let combination s =
  match split ' ' s with
  | l when List.exists (String.equal "-0") l -> raise (Unsupported "a skip of no rows")
  | d :: f :: l when f <> "" && f.[0] = '*' -> { on_goal = decimal d; factor = decimal (from 1 f); on_rows = List.map decimal l }
  | l -> { on_goal = decimal (List.hd l); factor = Big.one; on_rows = List.map decimal (List.tl l) }

let rec regions = function
  | head :: members :: l -> (two decimal place head, places members) :: regions l
  | l -> if l = [] then [] else expected "a region"

let step s =
  let kind, rest = match String.index_opt s ' ' with Some i -> (String.sub s 0 i, from (i + 1) s) | None -> (s, "") in
  match (kind, split '|' rest) with
  | "split", p :: l -> let j, t = two place decimal p in Split (j, t, List.map (fun g -> List.map places (split ',' g)) l)
  | "leaf", [ c ] -> LeafBy (combination c)
  | "fix", [ l; c ] -> Fix (places l, combination c)
  | "lemma", least :: l -> Cut (decimal least, List.map (two place decimal) l)
  | "dominated", [ p ] -> let a, b = two place place p in Dominated (a, b)
  | "implied", [ p ] -> let a, b = two place place p in Implied (a, b)
  | "search", [ l ] -> since_2 (Search (places l))
  | "scan", [ l; order ] -> since_2 (Scan (places l, places order))
  | "clique", [ l ] -> since_2 (Clique (places l))
  | "separator", [ l ] -> since_2 (Separator (words place l))
  | "growth", root :: l -> since_2 (Growth (place root, regions l))
  | "define", [ p; l ] -> let j, k = two place decimal p in since_2 (Define (j, k, words literal l))
  | "clause", i :: l when List.length l <= 3 -> let part read k = Option.fold ~none:[] ~some:(words read) (List.nth_opt l k) in
    since_2 (Clause (place i, part literal 0, part place 1, Option.map combination (List.nth_opt l 2)))
  | _ -> raise (Unsupported "a step of this form")

let box_step s = words decimal (if String.ends_with ~suffix:" " s then String.sub s 0 (String.length s - 1) else s)
let current_step = ref None
let steps read json = List.mapi (fun i s () -> current_step := Some i; read s) (list text json)
let tree json = let f = fields [ "loss"; "steps" ] json in { loss = integer (f "loss"); steps = steps step (f "steps") }
let bits = optional (fun json -> if json = `Int 0 then raise (Unsupported "a precision of 0") else positive json)

let vector json =
  let f = fields [ "den"; "at"; "values"; "rest" ] json in
  { den = integer (f "den"); places = optional (list index) (f "at"); numerators = list integer (f "values"); rest = optional integer (f "rest") }

let vectors known json = let f = default (fun _ -> `Null) (fields known) json in fun key -> optional vector (f key)
let witness json = let f = vectors [ "flow"; "mixture" ] json in { flows = f "flow"; mixture = f "mixture" }
let point json = let f = fields [ "mass"; "witness" ] json in (vector (f "mass"), witness (f "witness"))
let multipliers json = let f = vectors [ "rows"; "potentials"; "masses" ] json in
  { of_rows = f "rows"; potentials = f "potentials"; of_masses = f "masses" }

let strategy = function
  | `Assoc [ ("shared", p) ] -> let mass, w = point p in Shared (mass, w)
  | `Assoc [ ("independent", l) ] ->
    Groups (list (fun json -> let f = fields [ "robots"; "point" ] json in (positive (f "robots"), point (f "point"))) l)
  | `Assoc [ ("joint", json) ] -> let f = fields [ "configurations"; "weights"; "witness" ] json in
    Joint (lists (f "configurations"), vector (f "weights"), witness (f "witness"))
  | `Assoc [ ("set", l) ] -> Chosen (list index l)
  | _ -> raise (Unsupported "this kind of strategy")

let bound = function
  | `String "trivial" -> Trivial
  | `Assoc [ ("empty", m) ] -> Empty (multipliers m)
  | `Assoc [ ("cover", t) ] -> Cover (tree t)
  | `Assoc [ ("linearise", json) ] ->
    let f = fields [ "weights"; "tangent"; "blend"; "prices"; "cover"; "support" ] json in
    let given key = optional vector (f key) in
    Linearise { slopes_given = given "weights"; tangent = given "tangent"; blend = Option.map since_2 (given "blend");
                prices = given "prices"; cover = optional tree (f "cover"); supported_by = multipliers (f "support") }
  | `Assoc [ ("separate", json) ] -> (
    let f = fields [ "targets"; "threshold"; "precision"; "floor" ] json in
    match (list fraction (f "threshold"), f "floor") with
    | [ t ], (`Null | `Bool false) -> Separate (list index (f "targets"), t, bits (f "precision"))
    | [ t ], `Bool true -> since_2 (SeparateOnFloor (list index (f "targets"), t, bits (f "precision")))
    | [ _ ], _ -> expected "true or false"
    | _ -> raise (Unsupported "algebraic numbers"))
  | `Assoc [ ("boxes", json) ] -> let f = fields [ "threshold"; "automorphisms"; "steps" ] json in
    Boxes (fraction (f "threshold"), default [] (list lists) (f "automorphisms"), steps box_step (f "steps"))
  | _ -> raise (Unsupported "this kind of bound")

let certificate json =
  let f = fields [ "format"; "version"; "instance"; "claim"; "proof" ] json in
  (version := match (f "format", f "version") with
    | `String "covercert-optimum", `Int ((1 | 2) as v) -> v
    | _ -> raise (Unsupported "anything but an optimum of version 1 or 2"));
  let i = fields [ "quantity"; "model"; "block"; "objective"; "robots"; "variant"; "polytope"; "graph" ] (f "instance") in
  let c = fields [ "lower"; "upper"; "exact"; "tolerance"; "attained" ] (f "claim") in
  let p = fields [ "field"; "generators"; "precision"; "strategy"; "bound" ] (f "proof") in
  if c "exact" <> `Null || p "field" <> `Null then raise (Unsupported "algebraic numbers");
  let claim = match List.map (fun key -> optional fraction (c key)) [ "lower"; "upper"; "tolerance" ] with
    | [ Some lower; Some upper; _ ] -> Between (lower, upper)
    | l -> if List.exists Option.is_some l then expected "both bounds, or no claim" else NoSolution in
  let proof = { precision = bits (p "precision"); generators = default [] (list lists) (p "generators");
                play = optional strategy (p "strategy"); because = bound (p "bound"); attained = optional fraction (c "attained") } in
  if i "block" <> `Null && claim <> NoSolution && proof.attained = None then expected "the value attained";
  (instance i, i, claim, proof)
