"""All that is unfinished or doubtful in a project, in her systems and in her hull."""

from solvers import Project
from solvers.logic.causes import review
from solvers.model.problems import Problem
from solvers.stability.solid import hull_problems


def all_problems(project: Project) -> list[Problem]:
    found = [*review(project), *(hull_problems(project) if project.hull else ())]
    return sorted(found, key=lambda problem: problem.severity)
