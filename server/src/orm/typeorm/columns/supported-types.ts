/** The column types that TypeORM's validator lets through, by driver and version. */
import type { DialectId } from "../../../model/schema";
import type { UnitInfo } from "../../../model/unit";
import { driverFor } from "../drivers/drivers";
import { isAtLeast } from "../../versions";

type Version = [major: number, minor: number, patch: number];

interface TypeList {
  always: string[];
  later: [since: Version, types: string[]][];
  withLength: string[];
  /** For types of other databases, the nearest of this one's. */
  standIns: Record<string, string[]>;
}

const list = (names: string): string[] => names.split(/,\s*/);
const zoned = list("timestamptz,timestamp with time zone,datetimeoffset");
const unzoned = list("datetime,datetime2,smalldatetime,timestamp,timestamp without time zone");
const texts = list("tinytext,mediumtext,longtext,ntext,clob,citext,xml");
const blobs = list("blob,tinyblob,mediumblob,longblob,bytea,binary,varbinary,Buffer,Uint8Array");
const strings = list("string,character varying,nvarchar,varchar2");

const sqlite: TypeList = {
  always: list(`int,integer,tinyint,smallint,mediumint,bigint,unsigned big int,int2,int8,character,varchar,
    varying character,nchar,native character,nvarchar,text,clob,blob,real,double,double precision,float,numeric,decimal,
    boolean,date,time,datetime`),
  later: [
    [[0, 3, 13], ["json"]],
    [[1, 0, 0], ["jsonb"]],
  ],
  withLength: list("character,varchar,varying character,nchar,native character,nvarchar,text,blob,clob"),
  standIns: {
    datetime: [...zoned, ...unzoned],
    text: texts,
    blob: blobs,
    varchar: [...strings, "inet", "cidr"],
    character: ["char"],
    integer: ["number", "int4", "year"],
    real: ["float4", "float8"],
    boolean: ["bool"],
    "simple-enum": ["enum"],
    "simple-json": ["json", "jsonb"],
    "simple-array": ["set"],
  },
};

const postgres: TypeList = {
  always: list(`int,int2,int4,int8,smallint,integer,bigint,decimal,numeric,real,float,float4,float8,double precision,
    money,character varying,varchar,character,char,text,citext,hstore,bytea,bit,varbit,bit varying,timetz,timestamptz,
    timestamp,timestamp without time zone,timestamp with time zone,date,time,time without time zone,time with time zone,
    interval,bool,boolean,enum,point,line,lseg,box,path,polygon,circle,cidr,inet,macaddr,tsvector,tsquery,uuid,xml,json,
    jsonb,int4range,int8range,numrange,tsrange,tstzrange,daterange,geometry,geography,cube,ltree`),
  later: [
    [[0, 3, 20], list("int4multirange,int8multirange,nummultirange,tsmultirange,tstzmultirange,datemultirange")],
    [[0, 3, 22], ["macaddr8"]],
    [[0, 3, 27], list("vector,halfvec")],
    [[0, 3, 28], ["jsonpath"]],
  ],
  withLength: list("character varying,varchar,character,char,bit,varbit,bit varying,vector,halfvec"),
  standIns: {
    timestamp: unzoned,
    timestamptz: zoned,
    text: texts,
    bytea: blobs,
    varchar: strings,
    smallint: ["tinyint", "year"],
    integer: ["number", "mediumint"],
    "double precision": ["double"],
    uuid: ["uniqueidentifier"],
    "simple-array": ["set"],
  },
};

const mysql: TypeList = {
  always:
    list(`bit,int,integer,tinyint,smallint,mediumint,bigint,float,double,double precision,real,decimal,dec,numeric,
    fixed,bool,boolean,date,datetime,timestamp,time,year,char,nchar,national char,varchar,nvarchar,national varchar,blob,
    text,tinyblob,tinytext,mediumblob,mediumtext,longblob,longtext,enum,set,binary,varbinary,json,geometry,point,
    linestring,polygon,multipoint,multilinestring,multipolygon,geometrycollection`),
  later: [
    [[0, 3, 16], list("uuid,inet4,inet6")],
    [[0, 3, 28], ["vector"]],
  ],
  withLength: list("char,varchar,nvarchar,binary,varbinary,vector"),
  standIns: {
    datetime: [...zoned, ...unzoned],
    text: texts,
    blob: blobs,
    varchar: [...strings, "inet", "cidr"],
    char: ["character"],
    smallint: ["int2"],
    int: ["number", "int4"],
    bigint: ["int8"],
    double: ["float4", "float8"],
    json: ["jsonb"],
  },
};

const lists: Record<DialectId, TypeList> = { sqlite, postgres, mysql, mariadb: mysql };

export function supportedTypes(dialect: DialectId, info: UnitInfo): string[] {
  const { always, later } = lists[dialect];
  return [...always, ...later.flatMap(([since, types]) => (isAtLeast(info, ...since) ? types : []))];
}

export function typesWithLength(dialect: DialectId): string[] {
  return lists[dialect].withLength;
}

/** The driver's own name for a type or a constructor. `optionType` is the data source's `type`. */
export function normalizedType(type: string, info: UnitInfo, optionType?: unknown): string {
  const { typeNames, optionTypes } = driverFor(info.dialect, optionType);
  // Only its heirs, such as `Buffer`, count as bytes.
  if (type === "Uint8Array") return type;
  const isMysql = lists[info.dialect ?? "sqlite"] === mysql;
  if (type === "uuid" && isMysql)
    return optionTypes.includes("mariadb") && isAtLeast(info, 0, 3, 16) ? type : "varchar";
  return Object.hasOwn(typeNames, type) ? typeNames[type]! : type;
}

export function isSupported(type: string, dialect: DialectId, info: UnitInfo): boolean {
  const name = normalizedType(type, info);
  const { always, later } = lists[dialect];
  return always.includes(name) || later.some(([since, types]) => types.includes(name) && isAtLeast(info, ...since));
}

/** The release that brought a type. */
export function supportedSince(type: string, dialect: DialectId): string | undefined {
  return lists[dialect].later.find(([, types]) => types.includes(type))?.[0].join(".");
}

export function standInFor(type: string, dialect: DialectId): string | undefined {
  return Object.entries(lists[dialect].standIns).find(([, foreign]) => foreign.includes(type))?.[0];
}
