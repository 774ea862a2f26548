From Coq Require Import PeanoNat Compare_dec Wf_nat BinNat BinInt Nnat Znat List.
Import ListNotations.
Local Open Scope bool_scope.

(* The product of types, under a sign that is never taken for that of numbers. *)
Local Notation "A ** B" := (prod A B) (at level 40, left associativity, only parsing).

(** The modules up to the rule below are the same for every program, and a file has those that it
    needs. Coq checks them like the rest, so nothing in them is taken on trust. *)

Module B.
(** * Basics *)

Fixpoint item {A} (none : A) (l : list A) (i : nat) {struct l} : A :=
  match l, i with [], _ => none | a :: _, 0 => a | _ :: rest, S j => item none rest j end.

(** [lower k a b]: the numbers [a 0 .. a k] are lexicographically below [b 0 .. b k]. *)
Fixpoint lower (k : nat) (a b : nat -> nat) : Prop :=
  match k with
  | 0 => a 0 < b 0
  | S j => a 0 < b 0 \/ a 0 <= b 0 /\ lower j (fun i => a (S i)) (fun i => b (S i))
  end.

Lemma lower_induction k : forall A (m : A -> nat -> nat) (P : A -> Prop),
  (forall x, (forall y, lower k (m y) (m x) -> P y) -> P x) -> forall x, P x.
Proof.
  induction k as [|k IH]; intros A m P step.
  - exact (well_founded_ind (well_founded_ltof A (fun x => m x 0)) P step).
  - intro x. induction x as [x first] using (well_founded_ind (well_founded_ltof A (fun x => m x 0))).
    apply (IH A (fun y i => m y (S i)) (fun y => m y 0 <= m x 0 -> P y)); [|apply le_n].
    intros y rest bound. apply step. intros z [falls|[stays falls]].
    + exact (first z (Nat.lt_le_trans _ _ _ falls bound)).
    + exact (rest z falls (Nat.le_trans _ _ _ stays bound)).
Qed.

Definition parts : list nat -> nat -> nat := item 0.

Strategy expand [item lower parts].

Section Connectives.
Context {P Q : Prop} {a b : bool} (A : Bool.reflect P a) (B : Bool.reflect Q b).

Lemma reflect_not : Bool.reflect (~ P) (negb a).
Proof. destruct A; constructor; auto. Qed.

Lemma reflect_and : Bool.reflect (P /\ Q) (a && b).
Proof. destruct A, B; constructor; [split|intros []..]; auto. Qed.

Lemma reflect_or : Bool.reflect (P \/ Q) (a || b).
Proof. destruct A, B; constructor; auto. intros []; auto. Qed.

Lemma reflect_implies : Bool.reflect (P -> Q) (negb a || b).
Proof. destruct A, B; constructor; auto; intro; contradiction. Qed.

Lemma reflect_true : a = true -> P.
Proof. destruct A; [auto|discriminate]. Qed.

Lemma true_reflect : P -> a = true.
Proof. destruct A; [reflexivity|contradiction]. Qed.
End Connectives.

Definition same {A} (a : A) : a = a := eq_refl.

(** Proves [f x = body] by unfolding that one call. Left to itself, Coq would compare its
    arguments with those of a call of [f] in the body, and compute them in unary to do so. *)
Definition later (n : nat) := n.
Strategy -100 [later].

Lemma unfolds a b : a = later b -> a = b.
Proof. exact (fun H => H). Qed.

Ltac by_unfolding := lazymatch goal with |- ?a = ?b => exact_no_check (unfolds a b (same a)) end.

Lemma impossible : 0 = 1 -> False.
Proof. discriminate. Qed.

Lemma beyond k v : k + v < k -> False.
Proof. apply Nat.le_ngt, Nat.le_add_r. Qed.
End B.

Module T.
(** * Tests, and the propositions that they decide

    Here and in programs every argument is written: to infer one, Coq may compute it in unary. *)
Import B.

Record reading := Reading { says : Prop; test : bool; agrees : Bool.reflect says test }.

Lemma shown r : test r = true -> says r.
Proof. exact (reflect_true (agrees r)). Qed.

Lemma tested r : says r -> test r = true.
Proof. exact (true_reflect (agrees r)). Qed.

Lemma by_iff {P b} : b = true <-> P -> Bool.reflect P b.
Proof. intro H. exact (Bool.iff_reflect _ _ (iff_sym H)). Qed.

Definition yes := Reading True (0 =? 0) (Bool.ReflectT _ I).
Definition no := Reading False (0 =? 1) (Bool.ReflectF _ (fun f => f)).
Definition equal a b := Reading (a = b) (a =? b) (by_iff (Nat.eqb_eq a b)).
Definition at_most a b := Reading (a <= b) (a <=? b) (by_iff (Nat.leb_le a b)).
Definition below a b := Reading (a < b) (a <? b) (by_iff (Nat.ltb_lt a b)).
Definition not r := Reading (~ says r) (negb (test r)) (reflect_not (agrees r)).
Definition and r s := Reading (says r /\ says s) (test r && test s) (reflect_and (agrees r) (agrees s)).
Definition or r s := Reading (says r \/ says s) (test r || test s) (reflect_or (agrees r) (agrees s)).
Definition implies r s := Reading (says r -> says s) (negb (test r) || test s) (reflect_implies (agrees r) (agrees s)).

(** To loopw's kernel every claim is an equality. These say which. *)
Lemma difference a b : Bool.reflect (a - b = 0) (a <=? b).
Proof. exact (by_iff (iff_trans (Nat.leb_le a b) (iff_sym (Nat.sub_0_le a b)))). Qed.

Lemma number_difference n b : Bool.reflect (N.to_nat (N.succ n) - b = 0) (N.to_nat n <? b).
Proof. rewrite N2Nat.inj_succ. apply difference. Qed.

Lemma indicator (b : bool) : Bool.reflect ((if b then 1 else 0) = 1) b.
Proof. destruct b; constructor; [reflexivity|discriminate]. Qed.

Definition no_excess a b := Reading (a - b = 0) (a <=? b) (difference a b).
Definition some_room a b := Reading (S a - b = 0) (a <? b) (difference (S a) b).
Definition room_above n b := Reading _ _ (number_difference n b).
Definition indicates b := Reading _ _ (indicator b).

Strategy expand [says test yes no equal at_most below not and or implies no_excess some_room room_above indicates].

(** Where a test fails, its opposite holds. *)
Lemma fails b : b = false -> negb b = true.
Proof. intros ->. reflexivity. Qed.

Lemma not_fails b : negb b = false -> b = true.
Proof. apply Bool.negb_false_iff. Qed.

Lemma at_most_fails a b : (a <=? b) = false -> (b <? a) = true.
Proof. rewrite Nat.ltb_antisym. apply fails. Qed.

Lemma below_fails a b : (a <? b) = false -> (b <=? a) = true.
Proof. rewrite (Nat.leb_antisym a b). apply fails. Qed.

Lemma both a b : a = true -> b = true -> a && b = true.
Proof. intros -> ->. reflexivity. Qed.

Lemma on_left a b : a = true -> a || b = true.
Proof. intros ->. reflexivity. Qed.

Lemma on_right a b : b = true -> a || b = true.
Proof. intros ->. apply Bool.orb_true_r. Qed.
End T.

Module C.
(** * The checker of certificates, and the proof that it accepts only what is true *)
Import B.

(** * Sequents, and the propositions that they stand for *)

Inductive binary := Add | Sub | Mul | Div | Mod | Pow.

Inductive term :=
| Num (n : N) | Var (i : nat) | Pred (t : term) | Op (o : binary) (t u : term)
| Call (f : nat) (args : terms) | If (c : claim) (t u : term)
with terms := End | Arg (t : term) (rest : terms)
with claim :=
| Yes | No | Equal (t u : term) | AtMost (t u : term) | Below (t u : term)
| Vanishes (t u : term) (* t - u = 0, which the prover reads as t <= u *)
| Not (c : claim) | And (c d : claim) | Or (c d : claim) | Implies (c d : claim).

Scheme term_cases := Induction for term Sort Prop
with terms_cases := Induction for terms Sort Prop
with claim_cases := Induction for claim Sort Prop.
Combined Scheme syntax_cases from term_cases, terms_cases, claim_cases.

Record sequent := Sequent { arity : nat; hypotheses : list claim; goal : claim }.

Fixpoint curried (n : nat) : Type := match n with 0 => nat | S m => nat -> curried m end.

Fixpoint function (n : nat) : curried n -> list nat -> nat :=
  match n with
  | 0 => fun f _ => f
  | S m => fun f args => match args with [] => 0 | a :: rest => function m (f a) rest end
  end.

Definition operate (o : binary) (a b : nat) : nat :=
  match o with Add => a + b | Sub => a - b | Mul => a * b | Div => a / b | Mod => a mod b | Pow => a ^ b end.

Section Meaning.
Variable functions : list (list nat -> nat).

Definition apply (f : nat) := item (fun _ => 0) functions f.

Section Variables.
Variable vars : list nat.

Fixpoint value (t : term) : nat :=
  match t with
  | Num n => N.to_nat n
  | Var i => item 0 vars i
  | Pred t => Nat.pred (value t)
  | Op o t u => operate o (value t) (value u)
  | Call f args => apply f (values args)
  | If c t u => if test c then value t else value u
  end
with values (ts : terms) : list nat :=
  match ts with End => [] | Arg t rest => value t :: values rest end
with test (c : claim) : bool :=
  match c with
  | Yes => true | No => false
  | Equal t u => value t =? value u
  | AtMost t u => value t <=? value u
  | Below t u => value t <? value u
  | Vanishes t u => value t - value u =? 0
  | Not c => negb (test c)
  | And c d => test c && test d
  | Or c d => test c || test d
  | Implies c d => negb (test c) || test d
  end.

Fixpoint holds (c : claim) : Prop :=
  match c with
  | Yes => True | No => False
  | Equal t u => value t = value u
  | AtMost t u => value t <= value u
  | Below t u => value t < value u
  | Vanishes t u => value t - value u = 0
  | Not c => ~ holds c
  | And c d => holds c /\ holds d
  | Or c d => holds c \/ holds d
  | Implies c d => holds c -> holds d
  end.

Lemma test_holds c : Bool.reflect (holds c) (test c).
Proof.
  induction c as [ | | | | | |c C|c C d D|c C d D|c C d D].
  - exact (Bool.ReflectT _ I).
  - exact (Bool.ReflectF _ (fun f => f)).
  - apply Nat.eqb_spec.
  - apply Nat.leb_spec0.
  - apply Nat.ltb_spec0.
  - apply Nat.eqb_spec.
  - exact (reflect_not C).
  - exact (reflect_and C D).
  - exact (reflect_or C D).
  - exact (reflect_implies C D).
Qed.

Fixpoint entails (given : list claim) (c : claim) : Prop :=
  match given with [] => holds c | h :: rest => holds h -> entails rest c end.

Lemma entails_iff given c : entails given c <-> (Forall holds given -> holds c).
Proof.
  induction given as [|h rest IH]; cbn.
  - split; auto.
  - split; [intros H F; exact (proj1 IH (H (Forall_inv F)) (Forall_inv_tail F))|].
    intros H first. apply IH. intro F. exact (H (Forall_cons _ first F)).
Qed.
End Variables.

Fixpoint every (n : nat) (P : list nat -> Prop) : Prop :=
  match n with 0 => P [] | S m => forall x, every m (fun rest => P (x :: rest)) end.

Lemma every_iff n : forall P, every n P <-> forall vars, length vars = n -> P vars.
Proof.
  induction n as [|n IH]; intro P; cbn; split.
  - intros H [|] E; [exact H|discriminate].
  - intro H. exact (H [] eq_refl).
  - intros H [|x rest] E; [discriminate|]. exact (proj1 (IH _) (H x) rest (eq_add_S _ _ E)).
  - intros H x. apply IH. intros rest E. exact (H (x :: rest) (f_equal S E)).
Qed.

(** This computes to the statement as a Coq user would write it. *)
Definition statement (s : sequent) : Prop := every (arity s) (fun vars => entails vars (hypotheses s) (goal s)).

Definition true_at (s : sequent) vars := Forall (holds vars) (hypotheses s) -> holds vars (goal s).
Definition valid (s : sequent) := forall vars, length vars = arity s -> true_at s vars.

Lemma statement_valid s : statement s <-> valid s.
Proof.
  split; intro H; [intros vars E; exact (proj1 (entails_iff _ _ _) (proj1 (every_iff _ _) H vars E))|].
  exact (proj2 (every_iff _ _) (fun vars E => proj2 (entails_iff _ _ _) (H vars E))).
Qed.

Fixpoint assuming (given : list sequent) (P : Prop) : Prop :=
  match given with [] => P | s :: rest => statement s -> assuming rest P end.
End Meaning.

(* Unfolded before all else, so that Coq never computes the other side in unary. *)
Strategy expand [function operate apply value values test holds entails every statement assuming arity hypotheses goal].

(** * Stores whose entries all have some property *)

Inductive store (A : Type) := Empty | Node (l : store A) (entry : option A) (r : store A).
Arguments Empty {A}. Arguments Node {A}.

Fixpoint get {A} (s : store A) (key : positive) : option A :=
  match s, key with
  | Empty, _ => None
  | Node _ entry _, xH => entry
  | Node l _ _, xO k => get l k
  | Node _ _ r, xI k => get r k
  end.

Fixpoint put {A} (s : store A) (key : positive) (a : A) {struct key} : store A :=
  let '(l, entry, r) := match s with Empty => (Empty, None, Empty) | Node l entry r => (l, entry, r) end in
  match key with xH => Node l (Some a) r | xO k => Node (put l k a) entry r | xI k => Node l entry (put r k a) end.

Definition all {A} (P : A -> Prop) (s : store A) := forall key a, get s key = Some a -> P a.

Lemma all_empty {A} (P : A -> Prop) : all P Empty.
Proof. discriminate. Qed.

Lemma all_put {A} (P : A -> Prop) a : P a -> forall key s, all P s -> all P (put s key a).
Proof.
  intros Pa key. induction key as [k IH|k IH|]; intros [|l entry r] H [j|j|] b; cbn; try discriminate;
    try first [exact (H j~1%positive b) | exact (H j~0%positive b) | exact (H xH b) | congruence];
    apply IH; intro i; first [exact (H i~1%positive) | exact (H i~0%positive) | discriminate].
Qed.

Notation "'do' x <- a ; b" := (match a with Some x => b | None => None end)
  (at level 200, x pattern, a at level 100, b at level 200, only parsing).

(** [ensures a P]: if [a] gives anything, that has the property. *)
Definition ensures {A} (a : option A) (P : A -> Prop) : Prop := match a with Some x => P x | None => True end.

Lemma ensures_do {A B} {a : option A} {f : A -> option B} {P Q} :
  ensures a P -> (forall x, P x -> ensures (f x) Q) -> ensures (do x <- a; f x) Q.
Proof. destruct a; cbn; auto. Qed.

Lemma ensures_weaken {A} {a : option A} {P Q : A -> Prop} : ensures a P -> (forall x, P x -> Q x) -> ensures a Q.
Proof. destruct a; cbn; auto. Qed.

Lemma ensures_get {A} {P : A -> Prop} {s} key : all P s -> ensures (get s key) P.
Proof. intro H. specialize (H key). destruct (get s key); cbn; auto. Qed.

Ltac step H := refine (ensures_do H _).

Fixpoint same_list {A} (eq : A -> A -> bool) (l m : list A) : bool :=
  match l, m with [], [] => true | a :: l, b :: m => if eq a b then same_list eq l m else false | _, _ => false end.

Lemma same_list_eq {A} (eq : A -> A -> bool) : (forall a b, eq a b = true -> a = b) -> forall l m, same_list eq l m = true -> l = m.
Proof.
  intros H l. induction l as [|a l IH]; intros [|b m]; cbn; try discriminate; [reflexivity|].
  specialize (H a b). destruct (eq a b); [|discriminate]. intro E. rewrite (H eq_refl), (IH m E). reflexivity.
Qed.

(** * Polynomials over numbered atoms

    Atoms and monomials stand in descending order. Nothing rests on that but the finding of equal ones. *)

Local Open Scope Z_scope.

Definition monomial := list positive.
Definition poly := list (Z * monomial).

Fixpoint order (m n : monomial) : comparison :=
  match m, n with
  | [], [] => Eq | [], _ => Lt | _, [] => Gt
  | i :: m, j :: n => match (i ?= j)%positive with Eq => order m n | other => other end
  end.

Fixpoint merge (m : monomial) : monomial -> monomial :=
  fix inner n :=
    match m, n with
    | [], _ => n | _, [] => m
    | i :: m', j :: n' => if (j <=? i)%positive then i :: merge m' n else j :: inner n'
    end.

Fixpoint plus (p : poly) : poly -> poly :=
  fix inner q :=
    match p, q with
    | [], _ => q | _, [] => p
    | (a, m) :: p', (b, n) :: q' =>
      match order m n with
      | Gt => (a, m) :: plus p' q
      | Lt => (b, n) :: inner q'
      | Eq => if a + b =? 0 then plus p' q' else (a + b, m) :: plus p' q'
      end
    end.

Definition constant (c : Z) : poly := if c =? 0 then [] else [(c, [])].
Definition single (i : positive) : poly := [(1, [i])].
Definition scale (c : Z) (m : monomial) (p : poly) : poly := map (fun t => (c * fst t, merge m (snd t))) p.
Definition minus (p q : poly) : poly := plus p (scale (-1) [] q).
Definition times (p q : poly) : poly := fold_right (fun t => plus (scale (fst t) (snd t) q)) [] p.
Definition same_poly : poly -> poly -> bool := same_list (fun s t => if fst s =? fst t then same_list Pos.eqb (snd s) (snd t) else false).
Definition as_constant (p : poly) : option Z := match p with [] => Some 0 | [(c, [])] => Some c | _ => None end.

(** By its signs alone, p is at least 0; or above 0. *)
Definition signed (p : poly) : bool := forallb (fun t => 0 <? fst t) p.
Definition above (p : poly) : bool := signed (minus p (constant 1)).

Inductive constraint := Zero (p : poly) | NonZero (p : poly) | Natural (p : poly).

Definition negation (c : constraint) : constraint :=
  match c with Zero p => NonZero p | NonZero p => Zero p | Natural p => Natural (minus (constant (-1)) p) end.

Definition plain (c : constraint) : bool :=
  match c with Zero p => same_poly p [] | NonZero p => above p || above (minus [] p) | Natural p => signed p end.

Definition same_constraint (c d : constraint) : bool :=
  match c, d with Zero p, Zero q | NonZero p, NonZero q | Natural p, Natural q => same_poly p q | _, _ => false end.

Lemma order_eq m : forall n, order m n = Eq -> m = n.
Proof.
  induction m as [|i m IH]; intros [|j n]; cbn; try discriminate; [reflexivity|].
  destruct (Pos.compare_spec i j) as [->| |]; try discriminate. intro E. rewrite (IH n E). reflexivity.
Qed.

Lemma same_poly_eq p q : same_poly p q = true -> p = q.
Proof.
  apply same_list_eq. intros [a m] [b n]; cbn. destruct (Z.eqb_spec a b) as [->|]; [|discriminate].
  intro E. rewrite (same_list_eq Pos.eqb (fun i j => proj1 (Pos.eqb_eq i j)) m n E). reflexivity.
Qed.

Section Polynomials.
Variable atoms : positive -> nat.

Fixpoint product (m : monomial) : Z := match m with [] => 1 | i :: m => Z.of_nat (atoms i) * product m end.
Fixpoint sum (p : poly) : Z := match p with [] => 0 | t :: p => fst t * product (snd t) + sum p end.

Definition sat (c : constraint) : Prop :=
  match c with Zero p => sum p = 0 | NonZero p => sum p <> 0 | Natural p => 0 <= sum p end.

Lemma product_merge m : forall n, product (merge m n) = product m * product n.
Proof.
  induction m as [|i m IH]; intro n; [destruct n; symmetry; apply Z.mul_1_l|].
  induction n as [|j n IHn]; [symmetry; apply Z.mul_1_r|]. cbn [merge] in *.
  destruct (j <=? i)%positive; cbn [product] in *; [rewrite IH; apply Z.mul_assoc|rewrite IHn; apply Z.mul_shuffle3].
Qed.

Lemma sum_plus p : forall q, sum (plus p q) = sum p + sum q.
Proof.
  induction p as [|[a m] p IH]; intro q; [destruct q; reflexivity|].
  induction q as [|[b n] q IHq]; [symmetry; apply Z.add_0_r|]. cbn [plus] in *.
  generalize (order_eq m n). destruct (order m n); [intros <-; [|reflexivity]|intros _..].
  - cbn [sum fst snd]. rewrite Z.add_shuffle1, <- Z.mul_add_distr_r, <- IH. destruct (Z.eqb_spec (a + b) 0) as [->|]; reflexivity.
  - cbn [sum] in *. rewrite IHq. apply Z.add_shuffle3.
  - cbn [sum]. rewrite IH. apply Z.add_assoc.
Qed.

Lemma sum_scale c m p : sum (scale c m p) = c * product m * sum p.
Proof.
  induction p as [|t p IH]; [symmetry; apply Z.mul_0_r|]. cbn [scale map sum fst snd]. fold (scale c m p).
  rewrite IH, product_merge, Z.mul_add_distr_l, Z.mul_shuffle1. reflexivity.
Qed.

Lemma sum_minus p q : sum (minus p q) = sum p - sum q.
Proof. unfold minus. rewrite sum_plus, sum_scale. reflexivity. Qed.

Lemma sum_times p q : sum (times p q) = sum p * sum q.
Proof. induction p as [|t p IH]; [reflexivity|]. cbn [times fold_right sum]. fold (times p q). rewrite sum_plus, sum_scale, IH. symmetry. apply Z.mul_add_distr_r. Qed.

Lemma sum_number c : sum [(c, [])] = c.
Proof. cbn. rewrite Z.add_0_r. apply Z.mul_1_r. Qed.

Lemma sum_constant c : sum (constant c) = c.
Proof. unfold constant. destruct (Z.eqb_spec c 0); [symmetry; assumption|apply sum_number]. Qed.

Lemma sum_single i : sum (single i) = Z.of_nat (atoms i).
Proof. cbn [single sum product fst snd]. rewrite Z.add_0_r, Z.mul_1_l. apply Z.mul_1_r. Qed.

Lemma sum_nil : sum [] = 0.
Proof. reflexivity. Qed.

Lemma as_constant_sum p : ensures (as_constant p) (fun c => sum p = c).
Proof. destruct p as [|[c [|]] [|]]; try exact I; [reflexivity|apply sum_number]. Qed.

Lemma signed_sum p : signed p = true -> 0 <= sum p.
Proof.
  induction p as [|[c m] p IH]; cbn [signed forallb sum fst snd]; [reflexivity|]. intros [C%Z.ltb_lt%Z.lt_le_incl P]%andb_prop.
  apply Z.add_nonneg_nonneg; [apply (Z.mul_nonneg_nonneg _ _ C)|exact (IH P)].
  induction m; [discriminate|apply Z.mul_nonneg_nonneg; [apply Nat2Z.is_nonneg|assumption]].
Qed.

Lemma sat_negation c : sat (negation c) <-> ~ sat c.
Proof.
  destruct c; cbn [negation sat]; [apply iff_refl|apply iff_sym, Z.eq_dne|]. rewrite sum_minus, sum_constant.
  exact (iff_trans (Z.le_0_sub _ _) (iff_trans (iff_sym (Z.lt_le_pred _ 0)) (Z.lt_nge _ _))).
Qed.

Lemma plain_sat c : plain c = true -> sat c.
Proof.
  destruct c; cbn [plain sat]; [intros ->%same_poly_eq; reflexivity| |apply signed_sum].
  intros [H%signed_sum|H%signed_sum]%Bool.orb_prop E; rewrite !sum_minus, E in H; exact (H eq_refl).
Qed.
End Polynomials.

Ltac sums := cbn [sat negation ensures fst snd];
  repeat lazymatch goal with
  | |- context [sum ?a (minus ?p ?q)] => rewrite (sum_minus a p q)
  | |- context [sum ?a (plus ?p ?q)] => rewrite (sum_plus a p q)
  | |- context [sum ?a (times ?p ?q)] => rewrite (sum_times a p q)
  | |- context [sum ?a (constant ?c)] => rewrite (sum_constant a c)
  | |- context [sum ?a (single ?i)] => rewrite (sum_single a i)
  | |- context [sum ?a []] => change (sum a []) with 0
  end.

(** * Atoms

    A table lists each atom's number, operator and arguments, the newest first. *)

Inductive operator :=
| Unknown (i : nat) | Application (f : nat)
| Monus | Product | Quotient | Division | Remainder | Power | IfZero | IfNatural.

Record atom := Atom { number : positive; head : operator; arguments : list poly }.

Definition code (o : operator) : nat * nat :=
  match o with
  | Unknown i => (0, i) | Application f => (1, f) | Monus => (2, 0) | Product => (2, 1) | Quotient => (2, 2)
  | Division => (2, 3) | Remainder => (2, 4) | Power => (2, 5) | IfZero => (2, 6) | IfNatural => (2, 7)
  end%nat.

Definition same_operator (o p : operator) : bool := let (a, i) := code o in let (b, j) := code p in (a =? b)%nat && (i =? j)%nat.

Lemma same_operator_eq o p : same_operator o p = true -> o = p.
Proof.
  pose (decode c := item (item Monus [Monus; Product; Quotient; Division; Remainder; Power; IfZero; IfNatural] (snd c)) [Unknown (snd c); Application (snd c)] (fst c)).
  assert (D : forall o, decode (code o) = o) by (intros []; exact eq_refl).
  generalize (D o), (D p). unfold same_operator. destruct (code o), (code p).
  intros <- <- [->%(proj1 (Nat.eqb_eq _ _)) ->%(proj1 (Nat.eqb_eq _ _))]%andb_prop. exact eq_refl.
Qed.

Definition meaning functions (vars : list nat) (o : operator) (args : list Z) : nat :=
  let n i := Z.to_nat (item 0 args i) in
  match o with
  | Unknown i => item 0 vars i
  | Application f => apply functions f (map Z.to_nat args)
  | Monus => n 0
  | Product => n 0 * n 1
  | Quotient | Division => n 0 / n 1
  | Remainder => n 0 mod n 1
  | Power => n 0 ^ n 1
  | IfZero => if (item 0 args 0%nat =? 0)%Z then n 1 else n 2
  | IfNatural => if (0 <=? item 0 args 0%nat)%Z then n 1 else n 2
  end%nat.

Definition defines functions vars atoms (a : atom) :=
  atoms (number a) = meaning functions vars (head a) (map (sum atoms) (arguments a)).

(** Each atom is made of older ones. *)
Fixpoint founded (bound : positive) (table : list atom) : bool :=
  match table with
  | [] => true
  | Atom i _ args :: older =>
    (i <? bound)%positive && forallb (forallb (fun t => forallb (fun j => (j <? i)%positive) (snd t))) args && founded i older
  end.

Lemma atoms_exist functions vars table : forall bound, founded bound table = true ->
  exists atoms, forall other, (forall j, (j < bound)%positive -> other j = atoms j) -> Forall (defines functions vars other) table.
Proof.
  induction table as [|[i o args] older IH]; intros bound F; [exists (fun _ => 0%nat); constructor|].
  apply andb_prop in F as [[B%Pos.ltb_lt A]%andb_prop F]. destruct (IH i F) as [atoms H].
  exists (fun j => if (j <? i)%positive then atoms j else meaning functions vars o (map (sum atoms) args)). intros other E.
  assert (O : forall j, (j <? i)%positive = true -> other j = atoms j).
  { intros j J. rewrite E, J; [reflexivity|]. apply Pos.ltb_lt in J. exact (Pos.lt_trans _ _ _ J B). }
  constructor; [|apply H; intros j J; apply O, Pos.ltb_lt, J].
  unfold defines; cbn [number head arguments]. rewrite (E i B), Pos.ltb_irrefl. f_equal. apply map_ext_in. intros p In.
  rewrite forallb_forall in A. specialize (A p In). clear - A O.
  induction p as [|[c m] p IH]; [reflexivity|]. apply andb_prop in A as [M P]. cbn [sum fst snd] in *. rewrite (IH P). do 2 f_equal.
  clear - M O. induction m as [|j m IH]; [reflexivity|]. apply andb_prop in M as [J M]. cbn [product]. rewrite (IH M), (O j J). reflexivity.
Qed.

(** * Terms as polynomials, just as loopw's checker reads them *)

Section Reading.
Variable table : list atom.

Definition definition (i : positive) : option atom := find (fun a => (number a =? i)%positive) table.

Definition intern (o : operator) (args : list poly) : option poly :=
  do a <- find (fun a => if same_operator (head a) o then same_list same_poly (arguments a) args else false) table;
  Some (single (number a)).

Definition clamp (p : poly) : option poly :=
  if signed p then Some p else if signed (minus [] p) then Some [] else intern Monus [p].

(** [(t - u) - n] is [t - (u + n)]. *)
Definition flatten (p : poly) : option poly :=
  do t <- hd_error p; do i <- hd_error (snd t); do a <- definition i; do q <- hd_error (arguments a);
  let rest := minus p (single i) in
  if same_operator (head a) Monus && signed (minus [] rest) then clamp (plus q rest) else None.

Definition monus (p : poly) : option poly := match clamp p with None => flatten p | found => found end.

Definition multiply (p q : poly) : option poly :=
  match as_constant p, as_constant q with
  | None, None => match intern Product [p; q] with None => Some (times p q) | found => found end
  | _, _ => Some (times p q)
  end.

Definition power (p e : poly) : option poly :=
  match intern Power [p; e] with
  | None => do n <- as_constant e;
    if signed p then N.iter (Z.to_N n) (fun r => do q <- r; multiply q p) (Some (constant 1)) else None
  | found => found
  end.

Definition build (o : operator) (args : list poly) : option poly :=
  match o, args with Monus, [p] => monus p | Power, [p; e] => power p e | _, _ => intern o args end.

Definition choose (c : constraint) (p q : poly) : option poly :=
  match c with Zero g => intern IfZero [g; p; q] | NonZero g => intern IfZero [g; q; p] | Natural g => intern IfNatural [g; p; q] end.

Definition combine (o : binary) (p q : poly) : option poly :=
  match o with
  | Add => Some (plus p q) | Sub => monus (minus p q) | Mul => multiply p q
  | Div => intern Division [p; q] | Mod => intern Remainder [p; q] | Pow => power p q
  end.

Definition either (c d : constraint) : option constraint :=
  do p <- choose c (constant 1) []; do q <- choose d (constant 1) []; Some (NonZero (plus p q)).

Section Values.
Variable known : nat -> option poly.

Fixpoint read (t : term) : option poly :=
  match t with
  | Num n => Some (constant (Z.of_N n))
  | Var i => known i
  | Pred t => do p <- read t; combine Sub p (constant 1)
  | Op o t u => do p <- read t; do q <- read u; combine o p q
  | Call f args => do ps <- read_all args; intern (Application f) ps
  | If c t u => do g <- read_claim c; do p <- read t; do q <- read u; choose g p q
  end
with read_all (ts : terms) : option (list poly) :=
  match ts with End => Some [] | Arg t rest => do p <- read t; do ps <- read_all rest; Some (p :: ps) end
with read_claim (c : claim) : option constraint :=
  match c with
  | Yes => Some (Zero [])
  | No => Some (Zero (constant (-1)))
  | Equal t u => do p <- read t; do q <- read u; Some (Zero (minus p q))
  | AtMost t u | Vanishes t u => do p <- read t; do q <- read u; Some (Natural (minus q p))
  | Below t u => do p <- read t; do q <- read u; Some (negation (Natural (minus p q)))
  | Not c => do g <- read_claim c; Some (negation g)
  | And c d => do g <- read_claim c; do h <- read_claim d; do e <- either (negation g) (negation h); Some (negation e)
  | Or c d => do g <- read_claim c; do h <- read_claim d; either g h
  | Implies c d => do g <- read_claim c; do h <- read_claim d; either (negation g) h
  end.
End Values.

(** * Certificates

    A proof assumes the hypotheses and the negation of the goal, and ends in a contradiction. *)

Inductive rule :=
| Given (i : nat) | Denial
| Square (p : poly) | Combine (factors : list poly) | Multiply | Cut | Squeeze (p : poly)
| Rewrite (i : positive) (within : list positive)
| Subtract (natural : bool) (p : poly) | Divide (upper : bool) (p q : poly)
| Congruence (i j : positive) | Evaluate (i : positive) | Expand (i : positive) (case : bool) (q : poly)
| Cite (lemma : nat) (at_ : list poly) | Induct (part : nat) (at_ : list poly).

Fixpoint add_up (factors : list poly) (premises : list constraint) : option constraint :=
  match factors, premises with
  | k :: factors, c :: premises =>
    do rest <- add_up factors premises;
    match c, rest with
    | Zero p, Zero q => Some (Zero (plus (times k p) q))
    | Zero p, NonZero q => Some (NonZero (plus (times k p) q))
    | Zero p, Natural q => Some (Natural (plus (times k p) q))
    | Natural p, (Zero q | Natural q) => if signed k then Some (Natural (plus (times k p) q)) else None
    | NonZero p, Zero q => if plain (NonZero k) then Some (NonZero (plus (times k p) q)) else None
    | _, _ => None
    end
  | _, _ => Some (Zero [])
  end.

Definition polynomial (c : constraint) : poly := match c with Zero p | NonZero p | Natural p => p end.
Definition relate (c : constraint) : poly -> constraint := match c with Zero _ => Zero | NonZero _ => NonZero | Natural _ => Natural end.

Definition cut (c : constraint) : option constraint :=
  let p := polynomial c in
  let k := fold_right (fun t k => match snd t with [] => k | _ => Z.gcd (fst t) k end) 0 p in
  if k <=? 1 then Some c else
  let q := fold_right (fun t => plus (times (constant (fst t / k)) [(1, snd t)])) [] p in
  do r <- as_constant (minus p (times (constant k) q));
  if (0 <=? r) && (r <? k) then
    Some match c with Natural _ => Natural q | _ => relate c (if r =? 0 then q else constant r) end
  else None.

(** Each atom of p, with the image that it has, if any. *)
Definition substitute (images : list (positive * poly)) (p : poly) : poly :=
  let image i := match find (fun e => (fst e =? i)%positive) images with Some e => snd e | None => single i end in
  fold_right (fun t => plus (fold_right (fun i => times (image i)) (constant (fst t)) (snd t))) [] p.

Fixpoint rebuild (within : list positive) (images : list (positive * poly)) : option (list (positive * poly)) :=
  match within with
  | [] => Some images
  | i :: rest => do a <- definition i; do p <- build (head a) (map (substitute images) (arguments a)); rebuild rest ((i, p) :: images)
  end.

(** A rule's conclusion holds if what it needs does. *)
Definition inference := (list constraint * constraint)%type.

Definition divide (upper : bool) (p q : poly) : option inference :=
  do d <- intern Quotient [p; q];
  let largest := minus q (constant 1) in let rest := minus p (times q d) in
  Some ([Natural p; Natural largest],
        if same_poly largest [] then Zero rest else if upper then Natural (minus largest rest) else Natural rest).

Definition expand (a : atom) (case : bool) (q : poly) : option (list constraint * poly) :=
  let branch g x y := Some (if case then ([g; Natural x], x) else ([negation g; Natural y], y)) in
  match arguments a with
  | x :: y :: more =>
    match head a with
    | Division =>
      let rest := minus x (times y q) in
      Some (if case then ([Natural q; Natural rest; negation (Natural (minus rest y))], q) else ([Zero y], []))
    | Remainder => do d <- intern Division [x; y]; Some ([Natural x; Natural y], minus x (times y d))
    | Power => do r <- power x (minus y (constant 1)); Some ([Natural x; Natural (minus y (constant 1))], times x r)
    | IfZero => do z <- hd_error more; branch (Zero x) y z
    | IfNatural => do z <- hd_error more; branch (Natural x) y z
    | _ => None
    end
  | _ => None
  end.

Fixpoint traverse {A B} (f : A -> option B) (l : list A) : option (list B) :=
  match l with [] => Some [] | a :: rest => do b <- f a; do bs <- traverse f rest; Some (b :: bs) end.

Fixpoint equalities (ps qs : list poly) : option (list constraint) :=
  match ps, qs with
  | [], [] => Some []
  | p :: ps, q :: qs => do rest <- equalities ps qs; Some (Zero (minus p q) :: rest)
  | _, _ => None
  end.

Definition instance (s : sequent) (at_ : list poly) : option inference :=
  if (length at_ =? arity s)%nat then
    do needs <- traverse (read_claim (nth_error at_)) (hypotheses s);
    do c <- read_claim (nth_error at_) (goal s);
    Some (map Natural at_ ++ needs, c)
  else None.

Fixpoint falls (before after : nat -> option poly) (part : nat) (measure : list term) : option (list constraint) :=
  match measure with
  | [] => None
  | t :: rest =>
    do p <- read before t; do q <- read after t;
    match part with
    | O => Some [negation (Natural (minus q p))]
    | S later => do needs <- falls before after later rest; Some (Natural (minus p q) :: needs)
    end
  end.

(** An evaluator finds the values of closed calls. Most proofs need none. *)
Record evaluator := Evaluator {
  evaluate : list sequent -> nat -> list N -> option N;
  evaluates : forall functions given, Forall (valid functions) given ->
    forall f args, ensures (evaluate given f args) (fun n => N.to_nat n = apply functions f (map N.to_nat args)) }.

Definition idle := Evaluator (fun _ _ _ => None) (fun _ _ _ _ _ => I).

Variable machine : evaluator.

(** A set of assumptions, with a place for each. *)
Fixpoint union (s t : list bool) : list bool :=
  match s, t with [], _ => t | _, [] => s | a :: s, b :: t => (a || b) :: union s t end.
Fixpoint only (i : nat) : list bool := match i with 0%nat => [true] | S j => false :: only j end.
Fixpoint without (i : nat) (s : list bool) : list bool :=
  match s, i with [], _ => [] | _ :: s, 0%nat => false :: s | a :: s, S j => a :: without j s end.

Section Replay.
Variables (given : list sequent) (own : sequent) (known : nat -> option poly) (measure : list term) (assumed : list constraint).

Definition assumption : nat -> constraint := item (Zero []) assumed.

Definition infer (r : rule) (premises : list constraint) : option inference :=
  match r, premises with
  | Given i, _ => do h <- nth_error (hypotheses own) i; do c <- read_claim known h; Some ([], c)
  | Denial, _ => do c <- read_claim known (goal own); Some ([], negation c)
  | Square p, _ => Some ([], Natural (times p p))
  | Combine factors, _ => do c <- add_up factors premises; Some ([], c)
  | Multiply, Natural p :: Natural q :: _ => Some ([], Natural (times p q))
  | Cut, c :: _ => do d <- cut c; Some ([], d)
  | Squeeze p, _ => Some ([Natural p; Natural (minus [] p)], Zero p)
  | Rewrite i within, c :: Zero e :: _ =>
    do images <- rebuild within [(i, minus (single i) e)]; Some ([], relate c (substitute images (polynomial c)))
  | Subtract natural p, _ =>
    do m <- monus p; Some (if natural then ([Natural p], Zero (minus m p)) else ([Natural (minus [] p)], Zero m))
  | Divide upper p q, _ => divide upper p q
  | Congruence i j, _ =>
    do a <- definition i; do b <- definition j; do needs <- equalities (arguments a) (arguments b);
    if same_operator (head a) (head b) then Some (needs, Zero (minus (single i) (single j))) else None
  | Evaluate i, _ =>
    do a <- definition i; do args <- traverse as_constant (arguments a);
    match head a with
    | Application f => do n <- evaluate machine given f (map Z.to_N args); Some ([], Zero (minus (single i) (constant (Z.of_N n))))
    | _ => None
    end
  | Expand i case q, _ => do a <- definition i; do e <- expand a case q; Some (fst e, Zero (minus (single i) (snd e)))
  | Cite lemma at_, _ => do s <- nth_error given lemma; instance s at_
  | Induct part at_, _ =>
    do needs <- falls known (nth_error at_) part measure; do e <- instance own at_; Some (needs ++ fst e, snd e)
  | _, _ => None
  end.

(** A fact holds wherever the assumptions in its set do. *)
Definition fact := (list bool * constraint)%type.

Definition conclude (r : rule) (premises : list fact) : option fact :=
  let have := map snd premises in
  do e <- infer r have;
  if forallb (fun c => if existsb (same_constraint c) have then true else plain c) (fst e)
  then Some (fold_right (fun f => union (fst f)) [] premises, snd e) else None.

(** Each step has a number, by which later ones cite it. *)
Inductive step :=
| Step (name : positive) (by_ : rule) (from : list positive)
| Assume (name : positive) (i : N)
| Discharge (name : positive) (i : N) (contradiction : positive).

Definition take (facts : store fact) (s : step) : option (positive * fact) :=
  match s with
  | Step name r from => do premises <- traverse (get facts) from; do f <- conclude r premises; Some (name, f)
  | Assume name i => Some (name, (only (N.to_nat i), assumption (N.to_nat i)))
  | Discharge name i from =>
    do f <- get facts from;
    if plain (negation (snd f)) then Some (name, (without (N.to_nat i) (fst f), negation (assumption (N.to_nat i)))) else None
  end.

Fixpoint replay (facts : store fact) (last : fact) (steps : list step) : option fact :=
  match steps with
  | [] => Some last
  | s :: rest => do r <- take facts s; replay (put facts (fst r) (snd r)) (snd r) rest
  end.
End Replay.

(** The first hypotheses may say [Var i = t], of a term that is shared. It is read once. *)
Fixpoint share (n : nat) (given : list claim) (known : nat -> option poly) : nat -> option poly :=
  match n, given with
  | S m, Equal (Var i) t :: rest => let p := read known t in share m rest (fun j => if (j =? i)%nat then p else known j)
  | _, _ => known
  end.

Definition check given own (shared : nat) measure assumed (steps : list (list step)) : bool :=
  let known := share shared (hypotheses own) (fun i => intern (Unknown i) []) in
  founded (match table with a :: _ => Pos.succ (number a) | [] => 1 end) table &&
  match replay given own known measure assumed Empty ([], Zero []) (concat steps) with
  | Some (open, c) => forallb negb open && plain (negation c)
  | None => false
  end.

(** * What [check] accepts is true *)

Section Soundness.
Variables (functions : list (list nat -> nat)) (vars : list nat) (atoms : positive -> nat).
Hypothesis defined : Forall (defines functions vars atoms) table.

Notation sum := (sum atoms).
Notation sat := (sat atoms).
Notation means o args := (meaning functions vars o (map sum args)).
Notation is n := (fun p => sum p = Z.of_nat n).

Ltac unfold_meaning := lazy beta iota zeta delta [meaning map item].

Lemma find_defines f : ensures (find f table) (fun a => defines functions vars atoms a /\ f a = true).
Proof.
  generalize (find_some f table). destruct (find f table) as [a|]; [|exact (fun _ => I)]. intro H.
  destruct (H a eq_refl) as [In F]. exact (conj (proj1 (Forall_forall _ _) defined a In) F).
Qed.

Lemma definition_sound i : ensures (definition i) (fun a => atoms i = means (head a) (arguments a)).
Proof. apply (ensures_weaken (find_defines _)). intros a [D <-%Pos.eqb_eq]. exact D. Qed.

Lemma intern_sound o args : ensures (intern o args) (is (means o args)).
Proof.
  step (find_defines (fun a => if same_operator (head a) o then same_list same_poly (arguments a) args else false)). intros a [D F].
  generalize (same_operator_eq (head a) o). destruct (same_operator (head a) o); [|discriminate].
  intros <-; [|reflexivity]. rewrite <- (same_list_eq _ same_poly_eq _ _ F), <- D. apply sum_single.
Qed.

Lemma clamped z : 0 <= 0 - z -> Z.to_nat z = 0%nat.
Proof. destruct z; try reflexivity. intros []. reflexivity. Qed.

Lemma clamp_sound p : ensures (clamp p) (is (Z.to_nat (sum p))).
Proof.
  unfold clamp. generalize (signed_sum atoms p), (signed_sum atoms (minus [] p)). sums.
  destruct (signed p); [intros H _; symmetry; exact (Z2Nat.id _ (H eq_refl))|].
  destruct (signed (minus [] p)); [intros _ H; rewrite (clamped _ (H eq_refl)); reflexivity|intros _ _; apply (intern_sound Monus)].
Qed.

Lemma monus_sound p : ensures (monus p) (is (Z.to_nat (sum p))).
Proof.
  unfold monus. generalize (clamp_sound p). destruct (clamp p); [trivial|intros _].
  unfold flatten. destruct (hd_error p) as [t|]; [|exact I]. destruct (hd_error (snd t)) as [i|]; [|exact I].
  step (definition_sound i). intros [j o [|q more]] D; [exact I|]. cbn [hd_error head arguments] in *.
  destruct (_ && _) eqn:E; [|exact I]. apply andb_prop in E as [->%same_operator_eq N%(signed_sum atoms)].
  apply (ensures_weaken (clamp_sound _)). intros r ->. revert N. sums. rewrite D. unfold_meaning. clear. intro N.
  destruct (Z.le_gt_cases 0 (sum q)) as [Q|Q]; [rewrite (Z2Nat.id _ Q), Zplus_minus; reflexivity|].
  destruct (sum q); try discriminate Q. cbn [Z.to_nat Z.of_nat] in *. rewrite Z.sub_0_r in *. rewrite (clamped _ N), clamped; [reflexivity|].
  destruct (sum p); try discriminate. destruct (N eq_refl).
Qed.

Lemma multiply_sound p q a b : is a p -> is b q -> ensures (multiply p q) (is (a * b)%nat).
Proof.
  intros P Q. assert (T : is (a * b)%nat (times p q)) by (sums; rewrite P, Q; symmetry; apply Nat2Z.inj_mul).
  unfold multiply. destruct (as_constant p), (as_constant q); try exact T.
  generalize (intern_sound Product [p; q]). destruct (intern Product [p; q]); [|intros _; exact T].
  unfold_meaning. rewrite P, Q, !Nat2Z.id. trivial.
Qed.

Lemma power_sound p e : ensures (power p e) (is (Z.to_nat (sum p) ^ Z.to_nat (sum e))%nat).
Proof.
  unfold power. generalize (intern_sound Power [p; e]). destruct (intern Power [p; e]); [trivial|intros _].
  step (as_constant_sum atoms e). intros n ->. generalize (signed_sum atoms p). destruct (signed p); [|exact (fun _ => I)]. intro P.
  rewrite N2Nat.inj_iter, Z_N_nat. induction (Z.to_nat n) as [|k IH]; [reflexivity|]. step IH. intros q Q.
  cbn [Nat.pow]. rewrite Nat.mul_comm. apply (multiply_sound _ _ _ _ Q). symmetry. exact (Z2Nat.id _ (P eq_refl)).
Qed.

Lemma build_sound o args : ensures (build o args) (is (means o args)).
Proof.
  destruct o; try apply intern_sound; destruct args as [|p [|e [|]]]; try apply intern_sound; [apply monus_sound|apply power_sound].
Qed.

Lemma choose_sound c p q a b : is a p -> is b q -> ensures (choose c p q) (fun r => sat c /\ is a r \/ ~ sat c /\ is b r).
Proof.
  intros P Q. destruct c as [g|g|g]; apply (ensures_weaken (intern_sound _ _)); intros r ->; unfold_meaning; cbn [C.sat];
    rewrite P, Q, !Nat2Z.id; [destruct (Z.eqb_spec (sum g) 0) as [G|G]..|destruct (Z.leb_spec0 0 (sum g)) as [G|G]];
    first [exact (or_introl (conj G eq_refl))|exact (or_intror (conj G eq_refl))|exact (or_intror (conj (fun H => H G) eq_refl))].
Qed.

Lemma combine_sound o p q a b : is a p -> is b q -> ensures (combine o p q) (is (operate o a b)).
Proof.
  intros P Q. destruct o; cbn [combine operate].
  - sums. rewrite P, Q. symmetry. apply Nat2Z.inj_add.
  - apply (ensures_weaken (monus_sound _)). intros r ->. sums. rewrite P, Q, Z2Nat.inj_sub, !Nat2Z.id; [reflexivity|apply Nat2Z.is_nonneg].
  - exact (multiply_sound _ _ _ _ P Q).
  - generalize (intern_sound Division [p; q]). unfold_meaning. rewrite P, Q, !Nat2Z.id. trivial.
  - generalize (intern_sound Remainder [p; q]). unfold_meaning. rewrite P, Q, !Nat2Z.id. trivial.
  - generalize (power_sound p q). rewrite P, Q, !Nat2Z.id. trivial.
Qed.

Lemma either_sound {c d A B} : sat c <-> A -> sat d <-> B -> ensures (either c d) (fun e => sat e <-> A \/ B).
Proof.
  intros [ca ac] [db bd].
  step (choose_sound c (constant 1) [] 1%nat 0%nat eq_refl eq_refl). intros p P.
  step (choose_sound d (constant 1) [] 1%nat 0%nat eq_refl eq_refl). intros q Q. sums.
  destruct P as [[P ->]|[P ->]], Q as [[Q ->]|[Q ->]]; split; try discriminate; auto; [intros []; reflexivity|intros [a%ac|b%bd]; contradiction].
Qed.

Lemma negation_iff {c A} : sat c <-> A -> sat (negation c) <-> ~ A.
Proof. intro H. exact (iff_trans (sat_negation _ _) (not_iff_compat H)). Qed.

Lemma comparisons {p q a b} : is a p -> is b q -> (sat (Zero (minus p q)) <-> a = b) /\ (sat (Natural (minus q p)) <-> (a <= b)%nat).
Proof.
  intros P Q. sums. rewrite P, Q.
  exact (conj (iff_trans (Z.sub_move_0_r _ _) (Nat2Z.inj_iff _ _)) (iff_trans (Z.le_0_sub _ _) (iff_sym (Nat2Z.inj_le _ _)))).
Qed.

Definition agrees (known : nat -> option poly) (at_ : list nat) := forall i, ensures (known i) (is (item 0%nat at_ i)).

Lemma reading_sound known at_ : agrees known at_ ->
  (forall t, ensures (read known t) (is (value functions at_ t))) /\
  (forall ts, ensures (read_all known ts) (fun ps => map Z.to_nat (map sum ps) = values functions at_ ts)) /\
  (forall c, ensures (read_claim known c) (fun g => sat g <-> holds functions at_ c)).
Proof.
  intro K. apply syntax_cases; intros; try (refine (ensures_do H _); intros p P); try (refine (ensures_do H0 _); intros q Q).
  - exact (eq_trans (sum_constant _ _) (eq_sym (N_nat_Z n))).
  - apply K.
  - change (value _ _ _) with (Nat.pred (value functions at_ t)). rewrite <- Nat.sub_1_r. exact (combine_sound Sub p (constant 1) _ 1%nat P eq_refl).
  - exact (combine_sound o p q _ _ P Q).
  - change (value _ _ _) with (apply functions f (values functions at_ args)). rewrite <- P. apply (intern_sound (Application f)).
  - refine (ensures_do H1 _). intros r R. apply (ensures_weaken (choose_sound p q r _ _ Q R)).
    change (value _ _ (If c t u)) with (if test functions at_ c then value functions at_ t else value functions at_ u).
    intros x [[G X]|[G X]]; destruct (test_holds functions at_ c) as [T|T]; try exact X; [destruct (T (proj1 P G))|destruct (G (proj2 P T))].
  - reflexivity.
  - exact (f_equal2 cons (eq_trans (f_equal Z.to_nat P) (Nat2Z.id _)) Q).
  - exact (conj (fun _ => I) (fun _ => eq_refl)).
  - split; [discriminate|intros []].
  - exact (proj1 (comparisons P Q)).
  - exact (proj2 (comparisons P Q)).
  - exact (iff_trans (negation_iff (proj2 (comparisons Q P))) (iff_sym (Nat.lt_nge _ _))).
  - exact (iff_trans (proj2 (comparisons P Q)) (iff_sym (Nat.sub_0_le _ _))).
  - exact (negation_iff P).
  - step (either_sound (negation_iff P) (negation_iff Q)). intros e E. apply (iff_trans (negation_iff E)). clear. cbn [holds].
    destruct (test_holds functions at_ c), (test_holds functions at_ d); split; auto; try (intros []; auto; fail); intros [] []; auto.
  - exact (either_sound P Q).
  - apply (ensures_weaken (either_sound (negation_iff P) Q)). intros e E. apply (iff_trans E). clear. cbn [holds].
    split; [intros [] ?; [contradiction|assumption]|destruct (test_holds functions at_ c); auto].
Qed.

Definition read_sound {known at_} (K : agrees known at_) := proj1 (reading_sound known at_ K).
Definition claim_sound {known at_} (K : agrees known at_) := proj2 (proj2 (reading_sound known at_ K)).

Lemma add_up_sound premises : Forall sat premises -> forall factors, ensures (add_up factors premises) sat.
Proof.
  induction 1 as [|c premises C _ IH]; intros [|k factors]; [exact eq_refl..|]. step (IH factors). intros rest R.
  generalize (signed_sum atoms k), (plain_sat atoms (NonZero k)).
  destruct c, rest; try exact (fun _ _ => I); cbn [C.sat] in C, R; [intros _ _; sums; rewrite C, Z.mul_0_r; exact R..| | |].
  - destruct (plain (NonZero k)); [|exact (fun _ _ => I)]. intros _ K. sums. rewrite R, Z.add_0_r. exact (proj1 (Z.neq_mul_0 _ _) (conj (K eq_refl) C)).
  - destruct (signed k); [|exact (fun _ _ => I)]. intros K _. sums. rewrite R, Z.add_0_r. exact (Z.mul_nonneg_nonneg _ _ (K eq_refl) C).
  - destruct (signed k); [|exact (fun _ _ => I)]. intros K _. sums. exact (Z.add_nonneg_nonneg _ _ (Z.mul_nonneg_nonneg _ _ (K eq_refl) C) R).
Qed.

Lemma floor {k a b x} : 0 < k -> k * b <= x -> x - k * a < k -> b <= a.
Proof.
  intros K L U. apply Z.lt_succ_r, (Z.mul_lt_mono_pos_l _ _ _ K), (Z.le_lt_trans _ _ _ L).
  rewrite Z.mul_succ_r. exact (proj1 (Z.lt_sub_lt_add_l _ _ _) U).
Qed.

Lemma cut_sound c : sat c -> ensures (cut c) sat.
Proof.
  intro C. unfold cut. set (k := fold_right _ 0 _). set (q := fold_right _ _ (polynomial c)). clearbody k q.
  destruct (Z.leb_spec k 1) as [|K]; [exact C|]. step (as_constant_sum atoms (minus (polynomial c) (times (constant k) q))). intro r. sums. intro E.
  destruct (Z.leb_spec 0 r) as [L|], (Z.ltb_spec r k) as [U|]; try exact I.
  assert (K0 := Z.le_lt_trans _ _ _ L U). subst r.
  assert (Q : 0 <= sum (polynomial c) -> 0 <= sum q) by (intro P; refine (floor K0 _ U); rewrite Z.mul_0_r; exact P).
  destruct c as [p|p|p]; cbn [andb polynomial relate ensures C.sat] in *; [| |exact (Q C)].
  - rewrite C in *. assert (Z0 : sum q = 0).
    { refine (Z.le_antisymm _ _ (floor K0 (proj1 (Z.le_0_sub _ _) L) _) (Q (Z.le_refl 0))). rewrite Z.mul_0_r. exact K0. }
    rewrite Z0, Z.mul_0_r. exact Z0.
  - destruct (Z.eqb_spec (sum p - k * sum q) 0) as [R|R]; [|sums; exact R]. intro Z0. rewrite Z0, Z.mul_0_r, Z.sub_0_r in R. exact (C R).
Qed.

Definition faithful := Forall (fun e : positive * poly => is (atoms (fst e)) (snd e)).

Lemma substitute_sound images p : faithful images -> sum (substitute images p) = sum p.
Proof.
  intro F. unfold substitute. induction p as [|[c m] p IH]; [reflexivity|]. cbn [fold_right C.sum]. sums. rewrite IH. f_equal.
  induction m as [|i m IHm]; cbn [fold_right product]; sums; [symmetry; apply Z.mul_1_r|].
  rewrite IHm, (Z.mul_comm c), (Z.mul_comm c), Z.mul_assoc. do 2 f_equal. clear - F.
  induction F as [|e rest E _ IH]; [apply sum_single|]. cbn [find]. destruct (Pos.eqb_spec (fst e) i) as [<-|]; assumption.
Qed.

Lemma rebuild_sound within : forall images, faithful images -> ensures (rebuild within images) faithful.
Proof.
  induction within as [|i rest IH]; intros images F; [exact F|]. step (definition_sound i). intros a A.
  step (build_sound (head a) (map (substitute images) (arguments a))). intros p P. apply IH. constructor; [|exact F].
  cbn [fst snd]. rewrite P, A, map_map. do 2 f_equal. apply map_ext. intro q. exact (substitute_sound _ q F).
Qed.

Definition follows (e : inference) := Forall sat (fst e) -> sat (snd e).

Lemma need {c rest} (P : Prop) : (sat c -> Forall sat rest -> P) -> Forall sat (c :: rest) -> P.
Proof. intros H F. exact (H (Forall_inv F) (Forall_inv_tail F)). Qed.

Ltac need := refine (need _ _).

Lemma division {x y} : 0 <= x -> 0 <= y -> let rest := x - y * Z.of_nat (Z.to_nat x / Z.to_nat y) in
  rest = Z.of_nat (Z.to_nat x mod Z.to_nat y) /\ 0 <= rest /\ (0 < y -> rest < y).
Proof.
  intros X Y. rewrite <- (Z2Nat.id _ X), <- (Z2Nat.id _ Y), !Nat2Z.id. generalize (Z.to_nat x), (Z.to_nat y). intros a b rest.
  assert (E : rest = Z.of_nat (a mod b)).
  { apply Z.sub_move_r. rewrite <- Nat2Z.inj_mul, <- Nat2Z.inj_add, Nat.add_comm, <- Nat.div_mod_eq. reflexivity. }
  rewrite E. refine (conj eq_refl (conj (Nat2Z.is_nonneg _) _)). intro B.
  apply inj_lt, Nat.mod_upper_bound. intros ->. discriminate B.
Qed.

Lemma divide_sound upper p q : ensures (divide upper p q) follows.
Proof.
  step (intern_sound Quotient [p; q]). unfold_meaning. intros d D. need; intro P. need. intros Q _. revert Q. sums. intro Q.
  assert (positive : 0 < sum q) by exact (Z.lt_le_trans _ _ _ Z.lt_0_1 (proj1 (Z.le_0_sub _ _) Q)).
  destruct (division P (Z.lt_le_incl _ _ positive)) as (_ & L & U). rewrite <- D in L, U.
  assert (V : sum p - sum q * sum d <= sum q - 1) by exact (proj1 (Z.lt_le_pred _ _) (U positive)).
  destruct (same_poly _ _) eqn:E; [|destruct upper]; sums; [|exact (proj2 (Z.le_0_sub _ _) V)|exact L].
  apply same_poly_eq, (f_equal sum) in E. rewrite sum_minus, sum_constant in E. rewrite E in V. exact (Z.le_antisymm _ _ V L).
Qed.

Lemma expand_sound a case q : ensures (expand a case q) (fun e => Forall sat (fst e) -> is (means (head a) (arguments a)) (snd e)).
Proof.
  destruct a as [i o args]. unfold expand. lazy beta iota delta [head arguments]. destruct args as [|x [|y rest]]; [exact I..|].
  destruct o; try exact I; unfold_meaning; [| | |destruct rest as [|z rest]; [exact I|]..].
  - destruct case; [|need; cbn [C.sat]; intros -> _; reflexivity]. need; intro Q. need; intro L. need. intros U%(proj1 (sat_negation _ _)) _.
    revert L U. sums. intros L U. assert (below : sum x - sum y * sum q < sum y) by exact (proj2 (Z.lt_nge _ _) (fun H => U (proj2 (Z.le_0_sub _ _) H))).
    assert (Y := Z.le_lt_trans _ _ _ L below). apply (proj1 (Z.le_0_sub _ _)) in L.
    destruct (division (Z.le_trans _ _ _ (Z.mul_nonneg_nonneg _ _ (Z.lt_le_incl _ _ Y) Q) L) (Z.lt_le_incl _ _ Y)) as (_ & L' & U').
    exact (Z.le_antisymm _ _ (floor Y L (U' Y)) (floor Y (proj1 (Z.le_0_sub _ _) L') below)).
  - step (intern_sound Division [x; y]). unfold_meaning. intros d D. need; intro X. need; intros Y _. sums.
    rewrite D. exact (proj1 (division X Y)).
  - step (power_sound x (minus y (constant 1))). intros r R. need; intro X. need. revert R. sums. intros R Y _.
    replace (Z.to_nat (sum y)) with (S (Z.to_nat (sum y - 1))) by (rewrite <- (Z2Nat.inj_succ _ Y); exact (f_equal _ (Z.succ_pred _))).
    cbn [Nat.pow]. rewrite R, Nat2Z.inj_mul, (Z2Nat.id _ X). reflexivity.
  - destruct case; (need; intro G; need; intros B _); destruct (Z.eqb_spec (sum x) 0); try contradiction; exact (eq_sym (Z2Nat.id _ B)).
  - destruct case; (need; intro G; need; intros B _); [|apply (proj1 (sat_negation _ _)) in G];
      destruct (Z.leb_spec0 0 (sum x)); try contradiction; exact (eq_sym (Z2Nat.id _ B)).
Qed.

Lemma traverse_sound {A B} (f : A -> option B) (R : A -> B -> Prop) : (forall a, ensures (f a) (R a)) -> forall l, ensures (traverse f l) (Forall2 R l).
Proof. intros H l. induction l as [|a l IH]; [constructor|]. step (H a). intros b R1. step IH. intros bs R2. constructor; assumption. Qed.

Lemma equalities_sound ps : forall qs, ensures (equalities ps qs) (fun needs => Forall sat needs -> map sum ps = map sum qs).
Proof.
  induction ps as [|p ps IH]; intros [|q qs]; try exact I; [exact (fun _ => eq_refl)|].
  step (IH qs). intros rest R. need. sums. intros E%Zminus_eq F. cbn [map]. rewrite E, (R F). reflexivity.
Qed.

Definition numbers (at_ : list poly) := map (fun p => Z.to_nat (sum p)) at_.

Lemma numbers_agree at_ : Forall sat (map Natural at_) -> agrees (nth_error at_) (numbers at_).
Proof.
  induction at_ as [|p rest IH]; [intros _ [|]; exact I|]. need. intros P F [|i]; [exact (eq_sym (Z2Nat.id _ P))|exact (IH F i)].
Qed.

Lemma instance_sound s at_ : ensures (instance s at_) (fun e => Forall sat (fst e) ->
  agrees (nth_error at_) (numbers at_) /\ length (numbers at_) = arity s /\ (true_at functions s (numbers at_) -> sat (snd e))).
Proof.
  unfold instance. destruct (Nat.eqb_spec (length at_) (arity s)) as [L|]; [|exact I].
  destruct (traverse _ _) as [needs|] eqn:T; [|exact I]. destruct (read_claim _ _) as [c|] eqn:G; [|exact I].
  intros [K%numbers_agree N]%Forall_app. split; [exact K|]. split; [rewrite <- L; apply map_length|]. intro V.
  generalize (claim_sound K (goal s)), (traverse_sound _ _ (claim_sound K) (hypotheses s)). rewrite G, T. intros C H. apply C, V.
  clear - H N. induction H as [|h c hs cs E _ IH]; constructor; [apply E, (Forall_inv N)|apply IH, (Forall_inv_tail N)].
Qed.

Definition measured (measure : list term) (at_ : list nat) (i : nat) : nat := value functions at_ (item (Num 0) measure i).

Lemma falls_sound before after now later : agrees before now -> agrees after later -> forall measure part,
  ensures (falls before after part measure) (fun needs => Forall sat needs -> lower (length measure) (measured measure later) (measured measure now)).
Proof.
  intros B A measure. induction measure as [|t rest IH]; intro part; [destruct part; exact I|]. destruct part as [|part];
    (step (read_sound B t); intros p P; step (read_sound A t); intros q Q).
  - need. intros F%(proj1 (sat_negation _ _)) _. left. exact (proj1 (Nat.nle_gt _ _) (fun L => F (proj2 (proj2 (comparisons P Q)) L))).
  - step (IH part). intros needs N. need. intros F R. right. exact (conj (proj1 (proj2 (comparisons Q P)) F) (N R)).
Qed.

Lemma share_sound given : Forall (holds functions vars) given -> forall n known, agrees known vars -> agrees (share n given known) vars.
Proof.
  induction 1 as [|h rest H _ IH]; intros [|n] known K; try exact K. destruct h as [ | |v t| | | | | | | ]; try exact K. destruct v as [ |i| | | | ]; try exact K.
  apply IH. intro j. destruct (Nat.eqb_spec j i) as [->|]; [|apply K]. cbn [holds value] in H. rewrite H. exact (read_sound K t).
Qed.

Variables (given : list sequent) (own : sequent) (known : nat -> option poly) (measure : list term) (assumed : list constraint).
Hypotheses (given_valid : Forall (valid functions) given) (known_agrees : agrees known vars).
Hypotheses (supposed : Forall (holds functions vars) (hypotheses own)) (denied : ~ holds functions vars (goal own)).
Hypothesis induction_hypothesis : forall later,
  lower (length measure) (measured measure later) (measured measure vars) -> length later = arity own -> true_at functions own later.

Lemma nth_sound {A} {P : A -> Prop} {l} : Forall P l -> forall i, ensures (nth_error l i) P.
Proof. induction 1 as [|a l H _ IH]; intros [|i]; first [exact I|exact H|apply IH]. Qed.

Lemma infer_sound r premises : Forall sat premises -> ensures (infer given own known measure r premises) follows.
Proof.
  intro F. destruct r; cbn [infer]; try exact I.
  - step (nth_sound supposed i). intros h H. step (claim_sound known_agrees h). intros c C _. apply C, H.
  - step (claim_sound known_agrees (goal own)). intros c C _. apply sat_negation. rewrite C. exact denied.
  - intros _. sums. apply Z.square_nonneg.
  - step (add_up_sound _ F factors). intros c C _. exact C.
  - destruct F as [|[] ? P [|[] ? Q _]]; try exact I. intros _. sums. exact (Z.mul_nonneg_nonneg _ _ P Q).
  - destruct F as [|c ? C _]; [exact I|]. step (cut_sound c C). intros d D _. exact D.
  - need; intro L. need. sums. intros U%(proj1 (Z.le_0_sub _ _)) _. exact (Z.le_antisymm _ _ U L).
  - destruct F as [|c ? C [|[e| |] ? E _]]; try exact I.
    assert (A : faithful [(i, minus (single i) e)]) by (refine (Forall_cons _ _ (Forall_nil _)); cbn [C.sat] in E; sums; rewrite E; apply Z.sub_0_r).
    step (rebuild_sound within _ A). intros images M _. destruct c; cbn [relate polynomial snd C.sat]; rewrite (substitute_sound _ _ M); exact C.
  - step (monus_sound p). intros m M. destruct natural; need; sums; intros S _; rewrite M; [rewrite (Z2Nat.id _ S); apply Z.sub_diag|rewrite (clamped _ S); reflexivity].
  - apply divide_sound.
  - step (definition_sound i). intros a A. step (definition_sound j). intros b B. step (equalities_sound (arguments a) (arguments b)). intros needs E.
    generalize (same_operator_eq (head a) (head b)). destruct (same_operator _ _); [|exact (fun _ => I)]. intros O N. sums.
    rewrite A, B, (O eq_refl), (E N). apply Z.sub_diag.
  - step (definition_sound i). intros a A. step (traverse_sound _ _ (as_constant_sum atoms) (arguments a)). intros args T.
    destruct (head a); try exact I. step (evaluates machine functions given given_valid f (map Z.to_N args)). intros n E _. sums.
    apply Zeq_minus. rewrite <- N_nat_Z, E, A. cbn [meaning]. do 2 f_equal. clear - T.
    induction T as [|p c ps cs <- _ IH]; [reflexivity|]. cbn [map]. rewrite IH, Z_N_nat. reflexivity.
  - step (definition_sound i). intros a A. step (expand_sound a case q). intros e E N. sums. rewrite A, (E N). apply Z.sub_diag.
  - step (nth_sound given_valid lemma). intros s V. apply (ensures_weaken (instance_sound s at_)). intros e E (_ & L & T)%E. exact (T (V _ L)).
  - destruct (falls _ _ _ _) as [needs|] eqn:D; [|exact I]. step (instance_sound own at_). intros e E [N (K & L & T)%E]%Forall_app.
    generalize (falls_sound _ _ _ _ known_agrees K measure part). rewrite D. intro R. exact (T (induction_hypothesis _ (R N) L)).
Qed.

Definition granted (open : list bool) := forall i, item false open i = true -> sat (assumption assumed i).
Definition established (f : fact) := granted (fst f) -> sat (snd f).

Lemma in_union s : forall t i, item false (union s t) i = item false s i || item false t i.
Proof. induction s as [|a s IH]; intros [|b t] [|i]; try reflexivity; first [exact (IH t i)|exact (eq_sym (Bool.orb_false_r _))]. Qed.

Lemma in_without s : forall i j, i <> j -> item false (without i s) j = item false s j.
Proof. induction s as [|a s IH]; intros [|i] [|j] H; try reflexivity; [destruct (H eq_refl)|exact (IH i j (fun E => H (f_equal S E)))]. Qed.

Lemma conclude_sound r premises : Forall established premises -> ensures (conclude given own known measure r premises) established.
Proof.
  intro F. unfold conclude. generalize (infer_sound r (map snd premises)). destruct (infer _ _ _ _ _ _) as [e|]; [|exact (fun _ => I)].
  destruct (forallb _ _) eqn:N; [|exact (fun _ => I)]. intros E G. cbn [fst snd] in G.
  assert (H : Forall sat (map snd premises)).
  { clear - F G. induction F as [|f rest Ef _ IH]; [exact (Forall_nil _)|].
    refine (Forall_cons _ (Ef _) (IH _)); intros i B; apply G; cbn [fold_right]; rewrite in_union, B; [reflexivity|apply Bool.orb_true_r]. }
  refine (E H (proj2 (Forall_forall _ _) _)). intros c In. apply (proj1 (forallb_forall _ _) N) in In.
  destruct (existsb _ _) eqn:X; [|exact (plain_sat _ _ In)]. apply (proj1 (existsb_exists _ _)) in X as (d & D & S).
  apply (proj1 (Forall_forall _ _) H) in D. destruct c, d; try discriminate S; rewrite (same_poly_eq _ _ S); exact D.
Qed.

Lemma take_sound facts s : all established facts -> ensures (take given own known measure assumed facts s) (fun r => established (snd r)).
Proof.
  intro A. destruct s as [name r from|name i|name i from].
  - step (traverse_sound (get facts) (fun _ => established) (fun key => ensures_get key A) from). intros premises T.
    refine (ensures_do (conclude_sound r premises _) _); [|exact (fun f E => E)]. clear - T. induction T; constructor; assumption.
  - intro G. apply G. cbn [fst snd]. clear. induction (N.to_nat i); trivial.
  - step (ensures_get from A). intros f E. destruct (plain _) eqn:C; [|exact I]. intro G. refine (proj2 (sat_negation _ _) _). intro S.
    apply (proj1 (sat_negation _ _) (plain_sat atoms _ C)), E. intros j B. destruct (Nat.eq_dec (N.to_nat i) j) as [<-|other]; [exact S|].
    exact (G j (eq_trans (in_without _ _ _ other) B)).
Qed.

Lemma replay_sound steps : forall facts last, all established facts -> established last ->
  ensures (replay given own known measure assumed facts last steps) established.
Proof.
  induction steps as [|s rest IH]; intros facts last A L; [exact L|].
  step (take_sound facts s A). intros r E. exact (IH _ _ (all_put _ _ E _ _ A) E).
Qed.
End Soundness.
End Reading.

Theorem proves functions given own machine table shared measure assumed steps :
  check table machine given own shared measure assumed steps = true -> assuming functions given (statement functions own).
Proof.
  intros [F R]%andb_prop.
  assert (main : Forall (valid functions) given -> statement functions own).
  { intro G. apply statement_valid. intro vars. pattern vars. revert vars. apply (lower_induction (length measure) _ (measured functions measure)).
    intros vars IH _ H. destruct (test_holds functions vars (goal own)) as [|denied]; [assumption|exfalso].
    destruct (atoms_exist functions vars _ _ F) as [atoms D]. specialize (D atoms (fun _ _ => eq_refl)).
    assert (K := share_sound table functions vars atoms D _ H shared _ (fun i => intern_sound table functions vars atoms D (Unknown i) [])).
    generalize (replay_sound table machine functions vars atoms D given own _ measure assumed G K H denied IH (concat steps) Empty ([], Zero []) (all_empty _) (fun _ => eq_refl)).
    destruct (replay _ _ _ _ _ _ _ _ _ _) as [[open c]|]; [|discriminate R]. apply andb_prop in R as [closed R]. intro E.
    apply (proj1 (sat_negation _ _) (plain_sat atoms _ R)), E. intros i B. exfalso. cbn [fst] in B. clear - closed B. revert i B.
    induction open as [|[] open IH]; intros [|i] B; try discriminate. exact (IH closed i B). }
  clear - main. induction given as [|s rest IH]; [exact (main (Forall_nil _))|].
  intros V%statement_valid. apply IH. intro G. exact (main (Forall_cons _ V G)).
Qed.

(** Short forms for the data of a certificate: a term of a polynomial, and a number in a list. *)
Definition T (c : Z) (m : monomial) (rest : poly) : poly := (c, m) :: rest.
Definition O : poly := [].
Definition X (i : positive) (rest : list positive) : list positive := i :: rest.
Definition U : list positive := [].

Ltac replayed := vm_cast_no_check (eq_refl true).

End C.

Module E.
(** * Evaluation in binary, by the equations that are given *)
Import B C.

Definition memo := store (nat * list N * N).
Definition run A := memo -> option (A * memo).
Definition ret {A} (a : A) : run A := fun s => Some (a, s).
Definition fail {A} : run A := fun _ => None.
Definition bind {A B} (m : run A) (f : A -> run B) : run B := fun s => do r <- m s; f (fst r) (snd r).

Definition compute (o : binary) :=
  match o with Add => N.add | Sub => N.sub | Mul => N.mul | Div => N.div | Mod => N.modulo | Pow => N.pow end.

Section Calls.
Variables (call : nat -> list N -> run N) (vars : list N).

Fixpoint term_ (t : term) : run N :=
  match t with
  | Num n => ret n
  | Var i => ret (item 0%N vars i)
  | Pred t => bind (term_ t) (fun a => ret (N.pred a))
  | Op o t u => bind (term_ t) (fun a => bind (term_ u) (fun b => ret (compute o a b)))
  | Call f args => bind (terms_ args) (call f)
  | If c t u => bind (claim_ c) (fun b => if b then term_ t else term_ u)
  end
with terms_ (ts : terms) : run (list N) :=
  match ts with
  | End => ret []
  | Arg t rest => bind (term_ t) (fun a => bind (terms_ rest) (fun l => ret (a :: l)))
  end
with claim_ (c : claim) : run bool :=
  match c with
  | Yes => ret true | No => ret false
  | Equal t u => bind (term_ t) (fun a => bind (term_ u) (fun b => ret (a =? b)%N))
  | AtMost t u => bind (term_ t) (fun a => bind (term_ u) (fun b => ret (a <=? b)%N))
  | Below t u => bind (term_ t) (fun a => bind (term_ u) (fun b => ret (a <? b)%N))
  | Vanishes _ _ => fail
  | Not c => bind (claim_ c) (fun b => ret (negb b))
  | And c d => bind (claim_ c) (fun b => if b then claim_ d else ret false)
  | Or c d => bind (claim_ c) (fun b => if b then ret true else claim_ d)
  | Implies c d => bind (claim_ c) (fun b => if b then claim_ d else ret true)
  end.
End Calls.

(** The values at which patterns [low + v] would be the arguments. *)
Fixpoint excesses (patterns : terms) (args : list N) : list N :=
  match patterns, args with
  | Arg (Op Add (Num low) _) patterns, a :: args => (a - low)%N :: excesses patterns args
  | Arg _ patterns, a :: args => a :: excesses patterns args
  | _, _ => []
  end.

Fixpoint first_case call (given : list sequent) (f : nat) (args : list N) : run N :=
  match given with
  | [] => fail
  | Sequent n bounds (Equal (Call g patterns) body) :: rest =>
    let vars := excesses patterns args in
    if (g =? f) && (length vars =? n) then
      bind (claim_ call vars (fold_right And Yes bounds)) (fun inside =>
      bind (terms_ call vars patterns) (fun matched =>
      if inside && same_list N.eqb matched args then term_ call vars body else first_case call rest f args))
    else first_case call rest f args
  | _ :: rest => first_case call rest f args
  end.

Definition remembering (call : nat -> list N -> run N) (f : nat) (args : list N) : run N := fun s =>
  let key := N.succ_pos (fold_left (fun h a => N.land (h * 1031 + a) 1073741823) args (N.of_nat f)) in
  match (do (g, known, n) <- get s key; if (g =? f) && same_list N.eqb known args then Some n else None) with
  | Some n => Some (n, s)
  | None => do r <- call f args s; Some (fst r, put (snd r) key (f, args, fst r))
  end.

(** Calls nested up to [2 ^ depth] deep, and then [beyond]. *)
Fixpoint nest (given : list sequent) (depth : nat) (beyond : nat -> list N -> run N) (f : nat) : list N -> run N :=
  match depth with
  | 0 => remembering (first_case beyond given) f
  | S d => nest given d (nest given d beyond) f
  end.

Definition evaluate given f args : option N := do r <- nest given 21 (fun _ _ => fail) f args Empty; Some (fst r).

Section Soundness.
Variables (functions : list (list nat -> nat)) (given : list sequent).
Hypothesis given_valid : Forall (valid functions) given.

Let result f args n := N.to_nat n = apply functions f (map N.to_nat args).
Let sound (s : memo) := all (fun e => result (fst (fst e)) (snd (fst e)) (snd e)) s.
Let yields {A} (m : run A) (P : A -> Prop) := forall s, sound s -> ensures (m s) (fun r => P (fst r) /\ sound (snd r)).
Let calls (call : nat -> list N -> run N) := forall f args, yields (call f args) (result f args).

Lemma yields_ret {A} (a : A) (P : A -> Prop) : P a -> yields (ret a) P.
Proof. intros H s S. exact (conj H S). Qed.

Lemma yields_bind {A B} {m : run A} {f : A -> run B} {P Q} : yields m P -> (forall a, P a -> yields (f a) Q) -> yields (bind m f) Q.
Proof. intros M F s S. step (M s S). intros r [Pr Sr]. exact (F _ Pr _ Sr). Qed.

Lemma syntax_yields call vars : calls call -> let at_ := map N.to_nat vars in
  (forall t, yields (term_ call vars t) (fun n => N.to_nat n = value functions at_ t)) /\
  (forall ts, yields (terms_ call vars ts) (fun l => map N.to_nat l = values functions at_ ts)) /\
  (forall c, yields (claim_ call vars c) (fun b => b = test functions at_ c)).
Proof.
  intros C at_. apply syntax_cases; intros;
    try (refine (yields_bind H _); intros a A); try (refine (yields_bind H0 _); intros b B).
  - exact (yields_ret _ _ eq_refl).
  - apply yields_ret. change (value _ _ _) with (item 0 (map N.to_nat vars) i). clear. revert i.
    induction vars as [|v rest IH]; intros [|i]; try reflexivity. apply IH.
  - apply yields_ret. exact (eq_trans (N2Nat.inj_pred a) (f_equal _ A)).
  - apply yields_ret. refine (eq_trans _ (f_equal2 (operate o) A B)).
    destruct o; [apply N2Nat.inj_add|apply N2Nat.inj_sub|apply N2Nat.inj_mul|apply N2Nat.inj_div|apply N2Nat.inj_mod|apply N2Nat.inj_pow].
  - change (value _ _ _) with (apply functions f (values functions at_ args)). rewrite <- A. apply C.
  - change (value _ _ _) with (if test functions at_ c then value functions at_ t else value functions at_ u). rewrite <- A. destruct a; assumption.
  - exact (yields_ret _ _ eq_refl).
  - apply yields_ret. exact (f_equal2 cons A B).
  - exact (yields_ret _ _ eq_refl).
  - exact (yields_ret _ _ eq_refl).
  - apply yields_ret. refine (eq_trans _ (f_equal2 Nat.eqb A B)). rewrite N.eqb_compare, Nat.eqb_compare, N2Nat.inj_compare. reflexivity.
  - apply yields_ret. refine (eq_trans _ (f_equal2 Nat.leb A B)). rewrite Nat.leb_compare, <- N2Nat.inj_compare. reflexivity.
  - apply yields_ret. refine (eq_trans _ (f_equal2 Nat.ltb A B)). rewrite Nat.ltb_compare, <- N2Nat.inj_compare. reflexivity.
  - intros s _. exact I.
  - apply yields_ret. exact (f_equal negb A).
  - change (test _ _ _) with (test functions at_ c && test functions at_ d). rewrite <- A. destruct a; [exact H0|exact (yields_ret _ _ eq_refl)].
  - change (test _ _ _) with (test functions at_ c || test functions at_ d). rewrite <- A. destruct a; [exact (yields_ret _ _ eq_refl)|exact H0].
  - change (test _ _ _) with (negb (test functions at_ c) || test functions at_ d). rewrite <- A. destruct a; [exact H0|exact (yields_ret _ _ eq_refl)].
Qed.

Let same_numbers := same_list_eq N.eqb (fun a b => proj1 (N.eqb_eq a b)).

Lemma first_case_calls call : calls call -> calls (first_case call given).
Proof.
  intros C f args. generalize given given_valid. induction 1 as [|first rest V _ IH]; [intros s _; exact I|]. destruct first as [n bounds c].
  destruct c as [ | |t body| | | | | | | ]; try exact IH. destruct t as [ | | | |g patterns| ]; try exact IH. cbn [first_case].
  destruct (Nat.eqb_spec g f) as [->|]; [|exact IH].
  destruct (Nat.eqb_spec (length (excesses patterns args)) n) as [L|]; [|exact IH].
  destruct (syntax_yields call (excesses patterns args) C) as (T & Ts & Cl).
  apply (yields_bind (Cl _)). intros [|] inside; apply (yields_bind (Ts _)); intros matched M; [|exact IH].
  generalize (same_numbers matched args). destruct (same_list N.eqb matched args); [|intros _; exact IH].
  intros E s S. apply (ensures_weaken (T body s S)). intros r [R Sr]. split; [|exact Sr].
  unfold result. rewrite R, <- (f_equal (map N.to_nat) (E eq_refl)), M. symmetry. apply V; [rewrite map_length; exact L|].
  symmetry in inside. apply (reflect_true (test_holds _ _ _)) in inside. revert inside. cbn [hypotheses]. clear.
  induction bounds as [|b bounds IH]; intro H; constructor; [exact (proj1 H)|exact (IH (proj2 H))].
Qed.

Lemma remembering_calls call : calls call -> calls (remembering call).
Proof.
  intros C f args s S. unfold remembering. set (key := N.succ_pos _).
  assert (anew : ensures (do r <- call f args s; Some (fst r, put (snd r) key (f, args, fst r))) (fun r => result f args (fst r) /\ sound (snd r))).
  { step (C f args s S). intros r [R Sr]. split; [exact R|]. apply all_put; assumption. }
  generalize (S key). destruct (get s key) as [[[g known] n]|]; [|intros _; exact anew]. intro K.
  destruct (Nat.eqb_spec g f) as [->|]; [|exact anew].
  generalize (same_numbers known args). destruct (same_list N.eqb known args); [|intros _; exact anew].
  intros <-; [|reflexivity]. exact (conj (K _ eq_refl) S).
Qed.

Lemma evaluate_sound f args : ensures (evaluate given f args) (result f args).
Proof.
  assert (N : forall depth beyond, calls beyond -> calls (nest given depth beyond)).
  { induction depth as [|d IH]; intros beyond C; [apply remembering_calls, first_case_calls, C|exact (IH _ (IH _ C))]. }
  step (N 21 (fun _ _ => fail) (fun _ _ _ _ => I) f args Empty (all_empty _)). intros r R. exact (proj1 R).
Qed.
End Soundness.

Definition evaluator := Evaluator evaluate evaluate_sound.
End E.

Module R.
(** * Definitions by comparisons, and recursion by a measure *)
Import B.

Fixpoint decide k : forall a b, {lower k a b} + {~ lower k a b}.
Proof.
  intros a b. destruct k as [|k]; [apply lt_dec|]. destruct (lt_dec (a 0) (b 0)) as [L|L]; [exact (left (or_introl L))|].
  destruct (le_dec (a 0) (b 0)) as [E|E]; [destruct (decide k (fun i => a (S i)) (fun i => b (S i))) as [D|D]|];
    [exact (left (or_intror (conj E D)))|right; intros [|[]]; contradiction..].
Defined.

Section Recursion.
Context {call : Set} (k : nat) (measure : call -> nat -> nat) (body : (call -> nat) -> call -> nat).

Let before y x := lower k (measure y) (measure x).

(* The generator lets Coq compute without a look at the proof. *)
Definition founded : well_founded before := Acc_intro_generator 32 (lower_induction k call measure _ (@Acc_intro _ before)).

Definition solve : call -> nat :=
  Fix founded (fun _ => nat) (fun x rec => body (fun y => match decide k (measure y) (measure x) with left H => rec y H | right _ => 0 end) x).

(** If the body looks only at calls of a lower measure, [solve] meets its equation. *)
Lemma solves : (forall x g h, (forall y, before y x -> g y = h y) -> body g x = body h x) -> forall x, solve x = body solve x.
Proof.
  intros descends x. unfold solve. generalize founded. intro W. rewrite Fix_eq.
  - apply descends. intros y H. destruct (decide _ _ _); [reflexivity|contradiction].
  - intros z g h E. apply descends. intros y _. destruct (decide _ _ _); [apply E|reflexivity].
Qed.
End Recursion.

(** Bounds, which are compared in binary. *)
Lemma in_order m n : (m <=? n)%N = true -> N.to_nat m <= N.to_nat n.
Proof. unfold N.leb. rewrite N2Nat.inj_compare. intro H. apply Nat.compare_le_iff. intro E. rewrite E in H. discriminate. Qed.

Lemma at_least bound low : (bound <=? low)%N = true -> forall x, N.to_nat low <= x -> N.to_nat bound <= x.
Proof. intros H x. exact (Nat.le_trans _ _ x (in_order _ _ H)). Qed.

Lemma past bound low : (bound <=? low)%N = true -> forall v, N.to_nat bound <= N.to_nat low + v.
Proof. intros H v. exact (at_least _ _ H _ (Nat.le_add_r _ _)). Qed.

Lemma short_of bound low width : (low + width <=? bound)%N = true -> forall v, v < N.to_nat width -> N.to_nat low + v < N.to_nat bound.
Proof. intros H%in_order v V. rewrite N2Nat.inj_add in H. exact (Nat.lt_le_trans _ _ _ (proj1 (Nat.add_lt_mono_l _ _ _) V) H). Qed.

Lemma exactly n x : N.to_nat n <= x -> x < N.to_nat (N.succ n) -> x = N.to_nat n.
Proof. rewrite N2Nat.inj_succ. intros L U. exact (Nat.le_antisymm _ _ (le_S_n _ _ U) L). Qed.

Lemma regroup m n v : N.to_nat (m + n) + v = N.to_nat m + (N.to_nat n + v).
Proof. rewrite N2Nat.inj_add. symmetry. apply Nat.add_assoc. Qed.

(** The cases in which x is below a number, and the others. *)
Definition cut (x high : nat) (below above : unit -> nat) : nat := if x <? high then below tt else above tt.

(** A pattern [offset + n], matched against x. *)
Definition minus (offset x : nat) (body : nat -> nat) : nat := body (x - offset).

Lemma minus_is {offset x body r} n : x = offset + n -> body n = r -> minus offset x body = r.
Proof. intros -> <-. unfold minus. rewrite Nat.add_comm, Nat.add_sub. reflexivity. Qed.

Lemma is_below {x high below above r} : x < high -> below tt = r -> cut x high below above = r.
Proof. unfold cut. intros ->%Nat.ltb_lt. trivial. Qed.

Lemma is_above {x high below above r} : high <= x -> above tt = r -> cut x high below above = r.
Proof. unfold cut. intros ->%Nat.ltb_ge. trivial. Qed.

Lemma minus_same {offset x f g} : offset <= x -> (forall n, x = offset + n -> f n = g n) -> minus offset x f = minus offset x g.
Proof. intros L H. apply H. rewrite Nat.add_comm. symmetry. apply Nat.sub_add, L. Qed.

Lemma cut_same {x high a a' b b'} : (x < high -> a tt = a' tt) -> (high <= x -> b tt = b' tt) -> cut x high a b = cut x high a' b'.
Proof. unfold cut. destruct (Nat.ltb_spec x high); auto. Qed.

Lemma if_same {A} {c c'} {a a' b b' : A} :
  c = c' -> (c = true -> a = a') -> (c = false -> b = b') -> (if c then a else b) = (if c' then a' else b').
Proof. intros <-. destruct c; auto. Qed.

Lemma apply_same {A B} {f g : A -> B} {a b} : f = g -> a = b -> f a = g b.
Proof. intros <- <-. reflexivity. Qed.

Strategy opaque [cut minus].
End R.

Module P.
(** * Programs *)

(** [Nat t] is LoopW's nat(t): a number that the program holds, and the proof that it is t. *)
Definition Nat (t : nat) : Set := { v : nat | v = t }.

Definition known (n : nat) : Nat n := exist _ n eq_refl.

(** [compute n f] applies f to the numbers that n operands hold. *)
Fixpoint curried (n : nat) : Set := match n with 0 => nat | S m => nat -> curried m end.

Fixpoint computing (n : nat) : curried n -> Set :=
  match n with 0 => fun t => Nat t | S m => fun f => forall t, Nat t -> computing m (f t) end.
Strategy expand [curried computing].

Fixpoint feed (n : nat) : forall held f : curried n, held = f -> computing n f :=
  match n with
  | 0 => fun v t E => exist _ v E
  | S m => fun held f E t X => feed m (held (proj1_sig X)) (f t) (f_equal2 (fun g x => g x) E (proj2_sig X))
  end.

Definition compute n f : computing n f := feed n f f eq_refl.

Lemma reverse (t u : nat) : t = u -> u = t.
Proof. exact (@eq_sym nat t u). Qed.

Definition retype t u (E : t = u) (X : Nat t) : Nat u := exist _ (proj1_sig X) (eq_trans (proj2_sig X) E).

Lemma restate (a b c d : nat) : a = c -> b = d -> a = b -> c = d.
Proof. intros <- <-. trivial. Qed.

Definition absurd (A : Type) (f : False) : A := match f with end.

Definition branch (A : Type) (test : nat -> nat -> bool) t u (X : Nat t) (Y : Nat u) (yes : test t u = true -> A) (no : test t u = false -> A) : A :=
  let E := eq_sym (f_equal2 test (proj2_sig X) (proj2_sig Y)) in
  (if test (proj1_sig X) (proj1_sig Y) as b return test t u = b -> A then yes else no) E.

Lemma indicated (b c : bool) : ((if b then 1 else 0) =? 1) = c -> b = c.
Proof. destruct b; trivial. Qed.

Lemma apart t u : (t =? u) = false -> 1 - ((t - u) + (u - t)) = 0.
Proof. revert u. induction t as [|t IH]; intros [|u]; try reflexivity; [discriminate|exact (IH u)]. Qed.

(** A command passes its results on to the rest of the program, which comes to some answer. That takes
    no tuples, which Coq is slow to check. [Rest i] is what follows i rounds of a loop. *)
Definition Answer := Type.

Definition loop (Rest : nat -> Type) n (bound : Nat n) (round : forall i, S i - n = 0 -> Nat i -> Rest (S i) -> Rest i) (rest : Rest n) : Rest 0.
Proof.
  assert (back : forall i, i <= n -> Rest i -> Rest 0).
  { induction i as [|i IH]; intros L later; [exact later|].
    exact (IH (Nat.lt_le_incl _ _ L) (round i (proj2 (Nat.sub_0_le _ _) L) (known i) later)). }
  destruct bound as [v E]. destruct (Nat.eq_dec v n) as [<-|other]; [exact (back v (le_n v) rest)|destruct (other E)].
Defined.

(** A theorem states the results as a tuple under existential binders. *)
Definition Nothing := unit.
Definition nothing : Nothing := tt.
Definition pack {T : nat -> Type} (t : nat) (rest : T t) : { x & T x } := existT T t rest.
Arguments pack {T} & t rest.
Definition open {T : nat -> Type} {A} (f : forall x, T x -> A) (p : { x & T x }) : A := f (projT1 p) (projT2 p).
Definition split {T U A} (f : T -> U -> A) (p : T * U) : A := f (fst p) (snd p).

(** What a procedure gives if it may jump. *)
Definition Control (answer A : Type) := (A -> answer) -> answer.
End P.
