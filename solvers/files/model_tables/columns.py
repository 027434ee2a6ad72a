"""The columns of each of the model's tables, with the headings that people use for them."""

from typing import get_args

from solvers.files.tables.schema import Column, Quantity, Schema
from solvers.model.laws import Law
from solvers.model.pipes import Pipe

# A route cell that means "no compartments", where a blank one means "find the route".
NO_ROUTE = "(none)"
LAWS: dict[str, type[Law]] = {str(law.__struct_config__.tag): law for law in get_args(Law)}
# For each axis: the columns of its lower and upper limits, its centre, and its size.
AXES = {
    "x": ("x_aft", "x_fore", "x_centre", "length"),
    "y": ("y_starboard", "y_port", "y_centre", "width"),
    "z": ("z_bottom", "z_top", "z_centre", "height"),
}
MEAN_TIMES = {"failure": "mtbf", "repair": "mttr"}
_PARAMETERS = {"rate": Quantity.RATE, "probability": Quantity.FRACTION, "hours": Quantity.TIME}
_PARAMETERS |= dict.fromkeys(("scale", "location", "deviation", "median", "interval"), Quantity.TIME)
_PARAMETERS |= {"shape": Quantity.NUMBER, "sigma": Quantity.NUMBER, "parameters": Quantity.TEXT}
_PARAMETERS |= {"wear_rate": Quantity.RATE, "increment": Quantity.RATE}


def _identity(*nouns: str) -> list[Column]:
    ids = ",".join(f"{noun} {word}" for noun in nouns for word in ("id", "no", "number", "code", "tag", ""))
    names = ",".join(f"{noun} name" for noun in nouns)
    return [
        Column("id", synonyms=f"identifier,tag,code,key,ref,{ids}"),
        Column("name", synonyms=f"description,label,title,designation,{names}"),
    ]


def _axis(axis: str, lows: str, highs: str, centres: str, sizes: str) -> list[Column]:
    def ends(names: str, general: str) -> str:
        own = ",".join(
            f"{name},{axis} {name},{name} limit,{name} bulkhead,{name} bhd,{name} end" for name in names.split()
        )
        return own + "," + ",".join(f"{axis} {word}" for word in general.split())

    synonyms = (
        ends(lows, "min minimum from start low lower 0"),
        ends(highs, "max maximum to end high upper 2"),
        f"{centres},{axis} center,{axis} mid,{axis} c,{axis} cg,{axis} centroid",
        f"{sizes},{axis} size,d {axis},{axis} extent,{axis} length",
    )
    return [Column(key, Quantity.LENGTH, names) for key, names in zip(AXES[axis], synonyms, strict=True)]


def _law(name: str, law: str, mean: str, **synonyms: str) -> list[Column]:
    parameters = (Column(f"{name}_{key}", quantity, synonyms.get(key, "")) for key, quantity in _PARAMETERS.items())
    return [
        Column(f"{name}_law", synonyms=f"{name} distribution,{name} model,{law}"),
        *parameters,
        Column(MEAN_TIMES[name], Quantity.TIME, mean),
    ]


_NOTES = Column("notes", synonyms="note,comment,comments,remark,remarks")
_LAWS = [
    *_law(
        "failure",
        "law,distribution",
        "mttf,mean time between failures,mean time to failure",
        rate="rate,lambda,λ,hazard rate,fail rate",
        probability="probability,probability of failure,pfd,unavailability",
        hours="life,service life",
        shape="shape,weibull shape",
        scale="scale,characteristic life",
    ),
    *_law("repair", "", "mean time to repair,mean repair time", rate="mu,μ", hours="fixed repair time"),
    Column("spare", synonyms="spare part"),
    Column("exchange_hours", Quantity.TIME, "exchange time"),
    Column("priority", Quantity.NUMBER),
]
_CHANCES = [
    Column("destroyed_if_hit", Quantity.FRACTION, "kill probability,pk,pkh,p kill"),
    Column("start_probability", Quantity.FRACTION, "starts,p start,probability of start"),
]
_RATINGS = ("voltage_rating", "current_rating", "power_rating", "clamp_voltage", "current_limit", "cost")
_PIPE = [
    Column(f"pipe_{name}", Quantity.LENGTH if name in ("diameter", "wall", "span") else Quantity.NUMBER)
    for name in Pipe.__struct_fields__
]
_REPAIR_TIME = {"repairtime": ("mttr", "repair_hours")}

SCHEMAS = {
    "compartments": Schema(
        "compartments",
        [
            *_identity("compartment", "comp", "room", "space"),
            *_axis("x", "aft after", "fore fwd forward", "lcg", "len,l"),
            *_axis("y", "starboard stbd stb sb", "port ps", "tcg", "breadth,beam,b,w"),
            *_axis("z", "bottom bot floor", "top ceiling deckhead", "vcg", "h"),
            Column("zone", synonyms="zone id,zone name,damage zone,dc zone,fire zone,hit zone"),
            Column("weight", Quantity.WEIGHT, "hit weight,weight factor,weighting,hit weighting,hit factor"),
            Column("space_kind", synonyms="type,kind,space type,kind of space,type of space"),
            Column("permeability", Quantity.FRACTION, "perm,mu,μ"),
            Column("protection", Quantity.FRACTION),
            _NOTES,
        ],
        {axis: (keys[2], keys[0]) for axis, keys in AXES.items()}
        | {f"{axis}1": keys[:2] for axis, keys in AXES.items()},
    ),
    "components": Schema(
        "components",
        [
            *_identity("component", "equipment", "item"),
            Column("compartment", synonyms="location,space,room,compartment id,located in"),
            Column("kind", synonyms="type,category,class,equipment type,component type"),
            Column("supplies", synonyms="supply,provides,produces,output,outputs,generates"),
            Column("needs", synonyms="need,requires,consumes,input,inputs,demands"),
            Column("carries", synonyms="distributes,passes"),
            Column("locked", Quantity.FLAG),
            Column("capacity", Quantity.AMOUNTS),
            Column("demand", Quantity.AMOUNTS, "load"),
            Column("load_priority", Quantity.NUMBER, "shedding priority"),
            *(Column(name, Quantity.NUMBER) for name in _RATINGS),
            *_LAWS,
            *_CHANCES,
            Column("node_x", Quantity.NUMBER),
            Column("node_y", Quantity.NUMBER),
            _NOTES,
        ],
        _REPAIR_TIME,
    ),
    "connections": Schema(
        "connections",
        [
            *_identity("connection", "cable", "pipe", "link"),
            Column("from", synonyms="source,start,origin,supplier,from id,from component,upstream"),
            Column("to", synonyms="target,end,destination,consumer,to id,to component,downstream,sink"),
            Column("resource", synonyms="service,medium,system,type,carries,commodity"),
            Column("route", synonyms="routing,path,compartments,through,route compartments"),
            Column("via", synonyms="waypoints,waypoint"),
            Column("two_way", Quantity.FLAG, "bidirectional,both ways,reversible,2 way"),
            Column("locked", Quantity.FLAG),
            Column("limit", Quantity.NUMBER, "capacity"),
            Column("isolation", Quantity.FRACTION, "isolation probability"),
            Column("surge_voltage", Quantity.NUMBER),
            Column("surge_current", Quantity.NUMBER),
            Column("protected_in", Quantity.AMOUNTS, "protection"),
            *_PIPE,
            *_LAWS,
            _NOTES,
        ],
        _REPAIR_TIME,
    ),
    "capabilities": Schema(
        "capabilities",
        [
            *_identity("capability"),
            Column("rule", synonyms="logic,expression,formula,condition"),
            Column("fallback"),
            Column("node_x", Quantity.NUMBER),
            Column("node_y", Quantity.NUMBER),
            _NOTES,
        ],
    ),
    "failure-data": Schema(
        "failure data",
        [
            _identity("component", "equipment", "item", "connection")[0],
            Column("item_kind", synonyms="applies to"),
            *_LAWS,
            *_CHANCES,
        ],
        _REPAIR_TIME,
    ),
}
