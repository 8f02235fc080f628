"""The objective, split into the components that the `objective` table lists."""

from __future__ import annotations

from yearclass.models.base import Model, Outputs, Term


def prior_terms(model: Model, outputs: Outputs) -> list[Term]:
    """The priors, one for each number or list of numbers, and then the penalties."""
    families: dict[str, list[int]] = {}
    for slot in model.parameters.estimated:
        role = model.parameters.all[slot].role
        families.setdefault(role.family or role.name, []).append(slot)
    terms = [
        Term(family, "prior", outputs["prior_terms"][:, slots].sum(axis=1))
        for family, slots in families.items()
    ]
    for position, penalty in enumerate(model.penalties):
        terms.append(Term(penalty.label, penalty.kind, outputs["penalty_terms"][:, position]))
    return terms + model.own_terms(outputs)


def all_terms(model: Model, outputs: Outputs) -> list[Term]:
    """Every component, likelihoods first."""
    parts = model.likelihood(outputs)
    likelihoods = [Term(label, "likelihood", part.objective) for label, part in parts.items()]
    return likelihoods + prior_terms(model, outputs)
