"""The parameters of the paper's algorithm. Only the first four have values from the paper."""

from pydantic import Field

from drt_core.model.record import Count, Number, Record


class PaperParameters(Record):
    population: Count = Field(500, ge=2, le=20_000, title="Chromosomes")
    generations: Count = Field(100, ge=1, le=1_000_000, title="Generations")
    crossover_rate: Number = Field(0.7, ge=0, le=1, title="Crossover rate")
    mutation_rate: Number = Field(0.1, ge=0, le=1, title="Mutation rate")
    mutated_genes: Number = Field(2, ge=0, le=10_000, title="Genes redrawn in a mutation")
    tournament: Count = Field(4, ge=1, le=1000, title="Tournament size")
    crowding: Count = Field(5, ge=1, le=1000, title="Rivals compared in crowding")
    penalty: Number = Field(3, ge=0, le=1e6, title="Penalty per minute of a broken rule (min)")
    least_diversity: Number = Field(0.002, ge=0, le=1, title="Diversity at which to stop")
